package partial

import (
	"encoding/binary"
	"fmt"
	"iter"
	"math"
	"slices"
	"time"

	"github.com/sgrep/sgrep/internal/wire"
)

// A zone goes into a partial result as its changes of offset. The machine that combines may
// not know its name, and the local zone often has none.
const (
	firstYear, lastYear = 1800, 2200

	// Zones are compared for fewer years, as the databases of machines differ on the distant ones.
	firstCompared, lastCompared = 1970, 2038
)

func startOf(year int) time.Time { return time.Date(year, time.January, 1, 0, 0, 0, 0, time.UTC) }

// offsets yields the one that a zone has at the start of a year, and each change until another year, with its Unix time.
func offsets(zone *time.Location, from, until int) iter.Seq2[int64, int64] {
	return func(yield func(since, offset int64) bool) {
		last := math.MinInt
		for t := startOf(from).In(zone); !t.IsZero() && t.Before(startOf(until)); {
			_, offset := t.Zone()
			if offset != last && !yield(t.Unix(), int64(offset)) {
				return
			}
			last = offset
			_, end := t.ZoneBounds()
			if !end.IsZero() && !end.After(t) { // as on the last day of a leap year, if the changes come from a rule
				end = t.Add(time.Hour)
			}
			t = end
		}
	}
}

// describeZone returns the offset that a zone has in one winter, for people, and a digest of all its changes.
func describeZone(zone *time.Location) string {
	var changes Digest
	for since, offset := range offsets(zone, firstCompared, lastCompared) {
		changes.Add(fmt.Sprint(offset), since)
	}
	return fmt.Sprintf("%s in January 2025, with the digest %s", startOf(2025).In(zone).Format("UTC-07:00"), &changes)
}

// appendZone appends the number of offsets, and each after the seconds since the one before. A nil zone has none.
func appendZone(record []byte, zone *time.Location) []byte {
	var (
		changes []byte
		count   int64
	)
	if zone != nil {
		before := startOf(firstYear).Unix()
		for since, offset := range offsets(zone, firstYear, lastYear) {
			changes = binary.AppendVarint(wire.AppendCount(changes, since-before), offset)
			before = since
			count++
		}
	}
	return append(wire.AppendCount(record, count), changes...)
}

func readZone(r *wire.Reader) *time.Location {
	const mostChanges, mostSeconds, farthest = 1 << 12, 1 << 34, 24 * 3600
	count := r.Count(mostChanges)
	if count == 0 {
		return nil
	}
	var file zoneFile
	since := startOf(firstYear).Unix()
	for range count {
		since += r.Count(mostSeconds)
		file.add(since, r.Signed(farthest))
	}
	zone, err := time.LoadLocationFromTZData("", file.bytes())
	r.Require(err == nil && len(file.offsets) <= math.MaxUint8)
	return zone
}

// A zoneFile is what RFC 8536 describes. Package time makes a zone of nothing else.
type zoneFile struct {
	times   []byte
	types   []byte // for each of those, an index in offsets
	offsets []int64
}

func (f *zoneFile) add(since, offset int64) {
	if !slices.Contains(f.offsets, offset) {
		f.offsets = append(f.offsets, offset)
	}
	f.times = binary.BigEndian.AppendUint64(f.times, uint64(since))
	f.types = append(f.types, byte(slices.Index(f.offsets, offset)))
}

// bytes returns a file of version 2 whose data of version 1 is empty. All its types have the empty name.
func (f *zoneFile) bytes() []byte {
	header := func(times, types, nameBytes int) []byte {
		const unused = 15 + 3*4
		file := append([]byte("TZif2"), make([]byte, unused)...)
		for _, count := range []int{times, types, nameBytes} {
			file = binary.BigEndian.AppendUint32(file, uint32(count))
		}
		return file
	}
	file := slices.Concat(header(0, 0, 0), header(len(f.types), len(f.offsets), 1), f.times, f.types)
	for _, offset := range f.offsets {
		file = append(binary.BigEndian.AppendUint32(file, uint32(offset)), 0, 0)
	}
	return append(file, 0)
}
