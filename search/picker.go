package search

import (
	"slices"
	"time"
)

// A sample takes some tens of microseconds, and the first is taken only once a search
// has proved to be long. All samples in a gigabyte cost less than a millisecond.
const (
	sampleBytes   = 32 << 10  // how much text the engines are timed on
	firstInterval = 1 << 20   // the bytes between two rounds of samples, at least
	maxInterval   = 256 << 20 // and at most
	shortInterval = 128 << 10 // before the first round, if no filter is promising
	minTimedPiece = 2 << 10   // a smaller piece is not worth reading the clock for

	// sweepBytesPerNanosecond is more than an engine reads that steps through a table for each byte.
	sweepBytesPerNanosecond = 2
)

// An enginePicker picks among engines that give the same answers, by timing them on
// the text itself. Which is fastest depends on how common some string is, and no
// estimate knows that "took" is on every line of this log and "retry" on none.
//
// In a round, all engines are timed on the same sampleBytes of text. The fastest
// then runs for an interval, which grows for as long as it stays the fastest.
type enginePicker struct {
	engines   []engine // the one most likely to be fastest comes first
	chosen    int      // the engine that runs between the rounds
	interval  int      // the bytes between two rounds
	remaining int      // the bytes to go in this interval

	sampled int             // the bytes of this round so far
	times   []time.Duration // that each engine took for them
}

func newEnginePicker(engines []engine) *enginePicker {
	r := &enginePicker{engines: engines, interval: firstInterval, remaining: firstInterval}
	if engines[0].automaton() != nil { // it reads every byte, so another may be many times as fast
		r.remaining = shortInterval
	}
	return r
}

// putFirst adds engines that are likely to be faster still, and begins any round anew.
func (r *enginePicker) putFirst(engines []engine) {
	if len(engines) > 0 {
		*r = enginePicker{engines: append(engines, r.engines...), interval: firstInterval, remaining: min(r.remaining, firstInterval)}
	}
}

// engine returns the engine that should read next.
func (r *enginePicker) engine() engine { return r.engines[r.chosen] }

// wanted returns how many bytes the engines should now be timed on, which is mostly none.
func (r *enginePicker) wanted() int {
	if r.remaining > 0 || len(r.engines) == 1 {
		return 0
	}
	return max(sampleBytes-r.sampled, minTimedPiece)
}

// compare has each engine timed on a sample of the given size, and chooses one when the round is over.
func (r *enginePicker) compare(size int, timeOf func(engine) time.Duration) {
	if r.sampled == 0 {
		r.times = append(r.times[:0], make([]time.Duration, len(r.engines))...)
	}
	r.sampled += size
	for i, e := range r.engines {
		// A sweep that cannot win is not tried: working out its states can take milliseconds.
		if i > 0 && e.automaton() != nil && slices.Min(r.times[:i]) < time.Duration(r.sampled/sweepBytesPerNanosecond) {
			r.times[i] += time.Duration(size)
		} else {
			r.times[i] += timeOf(e)
		}
	}
	if r.sampled > sampleBytes-minTimedPiece {
		r.choose()
	}
}

// choose takes a later engine only if it is clearly faster. On a sample with no candidates, several are level.
func (r *enginePicker) choose() {
	fastest := 0
	for i, took := range r.times {
		if took < r.times[fastest]*7/8 {
			fastest = i
		}
	}
	r.interval = min(4*r.interval, maxInterval)
	if r.times[fastest] < r.times[r.chosen]*2/3 {
		r.interval = firstInterval // the text has changed, or it was luck
	}
	r.chosen = fastest
	r.sampled = 0
	r.remaining = r.interval
}

func (r *enginePicker) describe() Engine {
	d := r.engines[0].describe()
	for _, other := range r.engines[1:] {
		d.Rivals = append(d.Rivals, other.describe())
	}
	return d
}
