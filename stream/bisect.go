package stream

import (
	"cmp"
	"slices"
	"time"

	"github.com/sgrep/sgrep/internal/logs/stamp"
)

// That a file is sorted is checked at the places that bisecting visits and at
// spread others, with so many neighbouring stamps at each. All take about a millisecond.
const (
	spread     = 32
	neighbours = 8
)

// A bisection looks for times in a file, and remembers all that it sees.
type bisection struct {
	*prober
	seen []probe
}

// window returns the part of a sorted file that has the query's times and their
// context, unless the file is seen not to be sorted.
func (p *prober) window() (from, to int64, sorted bool) {
	b, q, size := bisection{p, append(make([]probe, 0, 3*spread*neighbours), p.early...)}, p.judge.Query, p.file.Size()
	for i := range int64(spread) {
		b.sample(p.learnt+(size-p.learnt)/spread*i, p.learnt+(size-p.learnt)/spread*(i+1))
	}
	if _, last, ok := p.lookBack(size, 1, func(line probe) bool { return line.stamped }); ok {
		b.seen = append(b.seen, last)
	}

	if to = size; !q.Until.IsZero() {
		_, above := b.find(q.Until.Add(b.slack(q.Until)))
		to = p.edgeAfter(above, p.opts.After)
	}
	if !q.Since.IsZero() {
		below, _ := b.find(q.Since.Add(-b.slack(q.Since)))
		from = p.edge(below)
	}
	if from > 0 && p.opts.Before > 0 {
		first, _, ok := p.lookBack(from, p.opts.Before, func(line probe) bool { return line.edge })
		if from = first.offset; !ok {
			from = 0
		}
	}
	return from, to, b.inOrder()
}

// find returns the offsets of two lines that are close together, of which the first
// is before t and the second is not. Where there is none, it is an end of the file.
func (b *bisection) find(t time.Time) (below, above int64) {
	above = b.file.Size()
	for low, high := b.learnt, above; high-low > int64(min(b.sizes.block, stamp.MaxReach)); {
		middle := low + (high-low)/2
		switch line, ok := b.sample(middle, high); {
		case !ok:
			high = middle
		case line.time.Before(t):
			low, below = line.offset+1, line.offset
		default:
			high, above = middle, line.offset
		}
	}
	return below, above
}

// sample returns the first line with a stamp that starts between two offsets.
func (b *bisection) sample(from, to int64) (_ probe, ok bool) {
	before := len(b.seen)
	for line := range b.lines(from, to) {
		if line.stamped {
			if b.seen = append(b.seen, line); len(b.seen)-before == neighbours {
				break
			}
		}
	}
	if len(b.seen) == before {
		return probe{}, false
	}
	return b.seen[before], true
}

// slack is more around a time when the clocks are changed, as local stamps then jump.
func (b *bisection) slack(t time.Time) time.Duration {
	const around = 3 * time.Hour
	zone := cmp.Or(b.judge.Zone, time.Local)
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
