package index

import (
	"math"
	"sync"

	"github.com/sgrep/sgrep/internal/index/grams"
	"github.com/sgrep/sgrep/internal/required"
)

// leastGain is the share of the text that a long list must promise to rule out.
const leastGain = 0.1

// A List is a long list of patterns, any of which selects a line. To work out its strings may take longer than the search.
type List struct {
	Sample func() required.Query // returns the strings of a few of the patterns
	Share  float64               // of all patterns that those are
	Cost   int64                 // the size of a text whose search takes as long as to work out the strings of all
}

// A trial looks up the sample of a list in one file after another, until it is clear whether all of the list is worth it.
type trial struct {
	list   *List
	sample func() *query

	mu         sync.Mutex
	text, kept int64 // the bytes so far, and those in blocks that meet the sample
}

func newTrial(list *List) *trial {
	return &trial{list: list, sample: sync.OnceValue(func() *query { return newQuery(grams.Compile(list.Sample())) })}
}

// add counts a file. It reports whether the text so far pays for the list, or shows that the list rules out too little.
func (t *trial) add(text, kept int64) (pays, fails bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.text += text
	t.kept += kept
	if t.text <= t.list.Cost {
		return false, false
	}
	// Each other part of the list is taken to keep as many blocks as the sample, and to pick them by chance.
	gain := math.Pow(1-float64(t.kept)/float64(t.text), 1/t.list.Share)
	if gain < leastGain {
		return false, true
	}
	return gain*float64(t.text) >= float64(t.list.Cost), false
}

// trySample adds the file that a finder has found to the trial, and ends that if it can.
func trySample(f *Finder) error {
	x := f.index
	if _, err := f.apply(x.trial.sample(), f.other); err != nil {
		return err
	}
	var kept int64
	for i, meets := range f.other {
		if meets {
			kept += f.record.Blocks[i].Size
		}
	}
	switch pays, fails := x.trial.add(f.record.TextSize(), kept); {
	case pays:
		x.listPays.Store(true)
	case fails:
		x.compile.Do(func() { x.noStrings.Store(true) })
	}
	return nil
}
