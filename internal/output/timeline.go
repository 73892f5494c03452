package output

import (
	"bytes"
	"time"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

// mergeDelay is how long a line of live input waits for older lines of other inputs.
const mergeDelay = time.Second

// A Timeline holds records back, in bounded memory, and gives them out in order of time. Those of
// the same time stay in the order in which they came.
type Timeline struct {
	sorter *spool.Sorter
	give   func(spool.Record) error

	latest spool.TimeKey // of the records since the last call of Release
	fresh  bool          // whether there were any
	due    []dueRecords
}

// dueRecords says that the records up to some time have waited long enough at some moment.
type dueRecords struct {
	at   time.Time
	upTo spool.TimeKey
}

// NewTimeline returns a timeline that gives its records to a function.
func NewTimeline(give func(spool.Record) error) *Timeline {
	return &Timeline{sorter: spool.NewSorter(budget.Timeline), give: give}
}

// Add copies a record.
func (t *Timeline) Add(key spool.TimeKey, value []byte) error {
	if !t.fresh || bytes.Compare(key[:], t.latest[:]) > 0 {
		t.latest = key
	}
	t.fresh = true
	return t.sorter.Add(key[:], value)
}

// Release gives the records that have waited for mergeDelay, and all that are older than those.
// It is to be called often, and between two lines.
func (t *Timeline) Release(now time.Time) error {
	if t.fresh {
		t.due = append(t.due, dueRecords{at: now.Add(mergeDelay), upTo: t.latest})
		t.fresh = false
	}
	var upTo []byte
	for ; len(t.due) > 0 && !t.due[0].at.After(now); t.due = t.due[1:] {
		if key := t.due[0].upTo[:]; bytes.Compare(key, upTo) > 0 {
			upTo = key
		}
	}
	if upTo == nil {
		return nil
	}
	return t.sorter.TakeUpTo(upTo, t.give)
}

// Finish gives all records that are left.
func (t *Timeline) Finish(Tally) error { return t.sorter.Each(t.give) }

// Close lets go of them.
func (t *Timeline) Close() { t.sorter.Close() }
