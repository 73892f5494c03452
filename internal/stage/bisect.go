package stage

import (
	"cmp"
	"slices"
	"time"
)

// The order of a file is checked at the places that bisecting visits and at evenSamples
// others, by timestampsPerSample timestamps at each. All take about a millisecond.
const (
	evenSamples         = 32
	timestampsPerSample = 8
)

// A bisection looks for times in a file, and remembers all that it sees.
type bisection struct {
	prober *prober
	seen   []probe
}

// window returns the part of a sorted file that has the query's times and their
// context, unless the file is seen not to be sorted.
func (p *prober) window() (from, to int64, sorted bool) {
	b := bisection{prober: p, seen: make([]probe, 0, 3*evenSamples*timestampsPerSample)}
	b.seen = append(b.seen, p.early...)
	q, size := &p.spec.query, p.file.Size()
	stride := (size - p.learnt) / evenSamples
	for i := range int64(evenSamples) {
		b.sample(p.learnt+stride*i, p.learnt+stride*(i+1))
	}
	if _, last, ok := p.lookBack(size, 1, func(line probe) bool { return line.stamped }); ok {
		b.seen = append(b.seen, last)
	}

	to = size
	if !q.Until.IsZero() {
		_, above := b.find(q.Until.Add(b.slack(q.Until)))
		to = p.edgeAfter(above, p.spec.After)
	}
	if !q.Since.IsZero() {
		below, _ := b.find(q.Since.Add(-b.slack(q.Since)))
		from = p.edge(below)
	}
	if from > 0 && p.spec.Before > 0 {
		first, _, ok := p.lookBack(from, p.spec.Before, func(line probe) bool { return line.edge })
		from = 0
		if ok {
			from = first.offset
		}
	}
	return from, to, b.inOrder()
}

// find returns the offsets of two lines that are close together, of which the first
// is before t and the second is not. Where there is none, it is an end of the file.
func (b *bisection) find(t time.Time) (below, above int64) {
	above = b.prober.file.Size()
	for low, high := b.prober.learnt, above; high-low > b.prober.step; {
		middle := low + (high-low)/2
		switch line, ok := b.sample(middle, high); {
		case !ok:
			high = middle
		case line.time.Before(t):
			low = line.offset + 1
			below = line.offset
		default:
			high = middle
			above = line.offset
		}
	}
	return below, above
}

// sample returns the first line with a timestamp that starts between two offsets.
func (b *bisection) sample(from, to int64) (_ probe, ok bool) {
	before := len(b.seen)
	for line := range b.prober.lines(from, to) {
		if line.stamped {
			b.seen = append(b.seen, line)
		}
		if len(b.seen)-before == timestampsPerSample {
			break
		}
	}
	if len(b.seen) == before {
		return probe{}, false
	}
	return b.seen[before], true
}

// slack is more around a time when the clocks are changed, as local timestamps then jump.
func (b *bisection) slack(t time.Time) time.Duration {
	const around = 3 * time.Hour
	zone := cmp.Or(b.prober.spec.query.Zone, time.Local)
	_, before := t.Add(-around).In(zone).Zone()
	_, after := t.Add(around).In(zone).Zone()
	return maxDisorder + (time.Duration(after-before) * time.Second).Abs()
}

func (b *bisection) inOrder() bool {
	slices.SortFunc(b.seen, func(x, y probe) int { return cmp.Compare(x.offset, y.offset) })
	var latest time.Time
	for _, line := range b.seen {
		if line.time.After(latest) {
			latest = line.time
		} else if latest.Sub(line.time) > b.slack(latest) {
			return false
		}
	}
	return true
}
