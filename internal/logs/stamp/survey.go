package stamp

import (
	"fmt"
	"hash/fnv"
)

// A Basis is what the time of a line rests on, beside the line, the options and the [Fingerprint].
type Basis uint8

// The bases.
const (
	OnLine   Basis = iota // nothing else
	OnYear                // the log's last change, for its year
	OnSearch              // the window that is asked for, or the very day of the log's last change
)

// Survey is [Reader.Look] for an index, which keeps the times for later searches.
func Survey(r *Reader, line []byte) (Stamp, Basis) {
	var m match
	text, source, found := r.find(line, &m, false)
	s := r.stampOf(line, text, source, &m, found, false)
	switch {
	case !s.Known:
		return s, OnLine
	case m.nested && mayBeInBatch(text, &m), m.dateless(), s.Doubt == aheadOfChange:
		return s, OnSearch
	case m.year == 0:
		return s, OnYear
	}
	return s, OnLine
}

// Fingerprint stands for what a reader has inferred from more than the log's first lines. Two readers of a log
// with the same options and the same fingerprint give a line the same time, but for its [Basis].
//
// It is zero if the times cannot be told line by line: while learning, where years are counted, and where an
// end of the window is in an hour that comes twice.
func Fingerprint(r *Reader) uint64 {
	window := Options{Zone: r.opts.Zone, Since: r.opts.Since, Until: r.opts.Until}
	if r.Learning() || r.vote.leader() == nil || r.dater.sequence.steps > 0 || mayRepeat(&window) {
		return 0
	}
	sum := fnv.New64a()
	fmt.Fprintln(sum, r.dater.calendar.latest().UTC().Year()) // later years are not believed
	for i := range r.vote.candidates {
		c := &r.vote.candidates[i]
		fmt.Fprintln(sum, c.format.name, c.place, c.name, c.order.possible)
	}
	return sum.Sum64() | 1
}
