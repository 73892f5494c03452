package search

import "time"

// A sample takes some tens of microseconds, and the first is taken only once a search
// has proved to be long. All samples in a gigabyte cost less than a millisecond.
const (
	sampleBytes   = 64 << 10  // how much text each engine is timed on
	firstInterval = 1 << 20   // the bytes between two rounds of samples, at least
	maxInterval   = 256 << 20 // and at most
	minTimedPiece = 2 << 10   // a smaller piece is not worth reading the clock for
)

// An enginePicker picks among engines that give the same answers, by timing them on
// the text itself. Which is fastest depends on how common some string is, and no
// estimate knows that "took" is on every line of this log and "retry" on none.
//
// In a round of samples, each engine is timed on sampleBytes of text. The fastest
// then runs for an interval, which grows for as long as it stays the fastest.
type enginePicker struct {
	engines  []engine // the one most likely to be fastest comes first
	chosen   int      // the engine that runs between the rounds
	interval int      // the bytes between two rounds

	remaining   int           // the bytes to go in this interval or sample
	sampling    int           // the engine that is being sampled, or -1 during an interval
	elapsed     time.Duration // in this interval or sample
	fastestTime time.Duration // the best time for sampleBytes in this round
	fastest     int           // the engine that took that time
}

func newEnginePicker(engines []engine) *enginePicker {
	r := &enginePicker{engines: engines, interval: firstInterval, remaining: firstInterval, sampling: -1}
	if engines[0].automaton() != nil { // it reads every byte, so another may be many times as fast
		r.remaining = 2 * sampleBytes
	}
	return r
}

// engine returns the engine that should read next.
func (r *enginePicker) engine() engine {
	if r.sampling < 0 {
		return r.engines[r.chosen]
	}
	return r.engines[r.sampling]
}

// record notes how long the current engine took to read some bytes, and moves on to
// the next sample or interval when it is due.
func (r *enginePicker) record(bytes int, took time.Duration) {
	r.remaining -= bytes
	r.elapsed += took
	if r.remaining > 0 {
		return
	}
	perSample := r.elapsed * sampleBytes / time.Duration(sampleBytes-r.remaining)
	if r.sampling == 0 || r.sampling > 0 && perSample < r.fastestTime {
		r.fastestTime = perSample
		r.fastest = r.sampling
	}
	r.sampling++
	r.remaining = sampleBytes
	r.elapsed = 0
	if r.sampling < len(r.engines) {
		return
	}
	r.interval = min(4*r.interval, maxInterval)
	if r.fastest != r.chosen {
		r.chosen = r.fastest
		r.interval = firstInterval // sample again soon, as it may have been luck
	}
	r.sampling = -1
	r.remaining = r.interval
}

func (r *enginePicker) describe() Engine {
	d := r.engines[0].describe()
	for _, other := range r.engines[1:] {
		d.Rivals = append(d.Rivals, other.describe())
	}
	return d
}
