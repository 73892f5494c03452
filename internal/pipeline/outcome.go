package pipeline

import (
	"sync"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/output"
)

// Totals are the figures of a run.
type Totals struct {
	output.Tally
	Skipped map[filefilter.Reason]int64
}

// An outcome adds up what the workers have found.
type outcome struct {
	selected    atomic.Bool
	unselected  atomic.Bool // whether an input has had no selected line
	lacksFields atomic.Bool // whether an input has had a warning for that

	// notUTF8 is the first input that was text in another encoding. It is set in the order
	// of the output, under the console's lock.
	notUTF8 string

	mu     sync.Mutex
	totals *Totals // nil if they are not wanted
}

func newOutcome(wantsTotals bool) *outcome {
	o := new(outcome)
	if wantsTotals {
		o.totals = &Totals{Skipped: make(map[filefilter.Reason]int64)}
	}
	return o
}

func (o *outcome) add(t output.Tally) {
	if t.Selected > 0 {
		o.selected.Store(true)
	} else if !o.unselected.Load() { // a store would take the memory from the other cores
		o.unselected.Store(true)
	}
	if o.totals != nil {
		o.mu.Lock()
		defer o.mu.Unlock()
		o.totals.Add(t)
	}
}

func (o *outcome) skip(why filefilter.Reason) {
	if o.totals != nil {
		o.mu.Lock()
		defer o.mu.Unlock()
		o.totals.Skipped[why]++
	}
}

// summary is for when all workers have ended.
func (o *outcome) summary() Summary {
	s := Summary{Selected: o.selected.Load(), Unselected: o.unselected.Load()}
	if o.totals != nil {
		s.Totals = *o.totals
	}
	return s
}
