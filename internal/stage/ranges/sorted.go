package ranges

import (
	"cmp"
	"slices"
	"time"

	"github.com/sgrep/sgrep/internal/input"
)

// The order of a file is checked at the places that bisecting visits and at evenSamples
// others, by timestampsPerSample timestamps at each. All take about a millisecond.
const (
	evenSamples         = 32
	timestampsPerSample = 8
)

// MaxDisorder is how much older a line of a sorted file may be than one above it.
const MaxDisorder = time.Minute

// Sorted is the part of a sorted file that has a window of time, and so many units of context around it.
type Sorted struct {
	Since, Until  time.Time // either may be zero
	Zone          *time.Location
	Before, After int64
}

// A bisection looks for times in a file, and remembers all that it sees.
type bisection struct {
	file *File
	zone *time.Location
	seen []probe
}

// Find implements [Finder]. It gives all of a file that is seen not to be sorted.
func (s Sorted) Find(f *File) []Range {
	b := bisection{file: f, zone: s.Zone, seen: make([]probe, 0, 3*evenSamples*timestampsPerSample)}
	b.seen = append(b.seen, f.early...)
	size := f.content.Size()
	stride := (size - f.learnt) / evenSamples
	for i := range int64(evenSamples) {
		input.Expect(f.content, f.learnt+stride*i-1, f.learnt+stride*i+f.step)
	}
	for i := range int64(evenSamples) {
		b.sample(f.learnt+stride*i, f.learnt+stride*(i+1))
	}
	if _, last, ok := f.lookBack(size, 1, func(line probe) bool { return line.stamped }); ok {
		b.seen = append(b.seen, last)
	}

	r := Range{To: size}
	if !s.Until.IsZero() {
		_, above := b.find(s.Until.Add(b.slack(s.Until)))
		r.To = f.edgeAfter(above, s.After)
	}
	if !s.Since.IsZero() {
		below, _ := b.find(s.Since.Add(-b.slack(s.Since)))
		r.From = f.edge(below)
	}
	if r.From > 0 && s.Before > 0 {
		first, _, ok := f.lookBack(r.From, s.Before, func(line probe) bool { return line.edge })
		r.From = 0
		if ok {
			r.From = first.offset
		}
	}
	r.Behind = r.From

	doubted := f.doubted || f.worker.Log.Stamps().Undecided() // the samples then prove nothing
	f.Unsorted = !doubted && !b.inOrder()
	if doubted || f.Unsorted {
		r = Range{To: size}
	}
	return []Range{r}
}

// find returns the offsets of two lines that are close together, of which the first
// is before t and the second is not. Where there is none, it is an end of the file.
func (b *bisection) find(t time.Time) (below, above int64) {
	above = b.file.content.Size()
	for low, high := b.file.learnt, above; high-low > b.file.step; {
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
	for line := range b.file.lines(from, to) {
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
	_, before := t.Add(-around).In(b.zone).Zone()
	_, after := t.Add(around).In(b.zone).Zone()
	return MaxDisorder + (time.Duration(after-before) * time.Second).Abs()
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
