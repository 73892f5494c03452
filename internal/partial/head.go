package partial

import (
	"math"
	"time"

	"github.com/sgrep/sgrep/internal/wire"
)

// A Head says which search a shard is of, and how it has ended.
type Head struct {
	Release  string // of sgrep
	Selected bool   // whether any line was
	Failures int64  // if there are any, the report has no records

	// All shards must have the same Search. A shard has Assumed only what its own part of the input has
	// turned out to depend on, so those facts need only be the same in the shards that have them.
	Search, Assumed Facts

	// Command has the flags and the operands of the shard as they were written, if it was a command. Shards may differ
	// in those. They are for the user who repeats them to --combine.
	Command Facts

	// Zone is that in which the result has its times, or nil if it has none.
	Zone *time.Location
}

// ShowTimesIn notes that the result depends on the local zone, and has the combination show its times in that one.
func (h *Head) ShowTimesIn(zone *time.Location) {
	h.Zone = zone
	h.AssumeZone(FactLocalZone, zone)
}

// AssumeZone gives a fact that is the same for zones whose clocks agree, whatever they are called.
func (h *Head) AssumeZone(name string, zone *time.Location) { h.Assumed.Set(name, describeZone(zone)) }

func (h *Head) record() []byte {
	record := wire.AppendFlag(wire.AppendText([]byte{byte(headRecord)}, h.Release), h.Selected)
	record = wire.AppendCount(record, h.Failures)
	return appendZone(h.Command.append(h.Assumed.append(h.Search.append(record))), h.Zone)
}

func readHead(r *wire.Reader) *Head {
	return &Head{
		Release:  string(r.Text()),
		Selected: r.Flag(),
		Failures: r.Count(math.MaxInt64),
		Search:   readFacts(r),
		Assumed:  readFacts(r),
		Command:  readFacts(r),
		Zone:     readZone(r),
	}
}
