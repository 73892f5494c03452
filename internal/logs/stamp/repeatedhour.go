package stamp

import (
	"math"
	"time"
)

// maxDisorder is how far the times may go back in a repeated hour without the clocks having done so.
const maxDisorder = 5 * time.Minute

// A repeat is the local times that come twice, as the clocks go back. It is empty if its shift is zero.
type repeat struct {
	change time.Time
	shift  time.Duration
}

// repeatAt takes a time at which its zone's offset may change, or zero.
func repeatAt(change time.Time) repeat {
	if change.IsZero() {
		return repeat{}
	}
	_, before := change.Add(-time.Second).Zone()
	_, after := change.Zone()
	return repeat{change, time.Duration(max(before-after, 0)) * time.Second}
}

func (r repeat) start() time.Time { return r.change.Add(-r.shift) }

func (r repeat) end() time.Time { return r.change.Add(r.shift) }

func (r repeat) contains(t time.Time) bool { return !t.Before(r.start()) && t.Before(r.end()) }

// both returns the two times that a clock shows alike, of which t is one.
func (r repeat) both(t time.Time) (early, late time.Time) {
	if t.Before(r.change) {
		return t, t.Add(r.shift)
	}
	return t.Add(-r.shift), t
}

// matters reports whether the choice between the two can change the answer.
func (r repeat) matters(o *Options) bool {
	return r.shift > 0 && (r.contains(o.Since) || r.contains(o.Until) || o.Exact && o.Covers(r.change))
}

// firstRepeat returns the first that matters of those that reach into a span.
func firstRepeat(s span, o *Options) (_ repeat, ok bool) {
	for t := s.from.Add(-day).In(o.Zone); ; {
		_, change := t.ZoneBounds()
		r := repeatAt(change)
		if !change.After(t) || r.start().After(s.to) {
			return repeat{}, false
		}
		if r.end().After(s.from) && r.matters(o) {
			return r, true
		}
		t = change
	}
}

// mayRepeat reports whether any repeat can matter.
func mayRepeat(o *Options) bool {
	if o.Exact {
		start, end := time.Now().In(o.Zone).ZoneBounds()
		return !start.IsZero() || !end.IsZero()
	}
	repeats := func(bound time.Time) bool {
		return !bound.IsZero() && new(repeatFinder).around(bound.In(o.Zone)).shift > 0
	}
	return repeats(o.Since) || repeats(o.Until)
}

// A repeatFinder remembers the Unix times between two repeats, as nearly all lines of a log are between the same two.
type repeatFinder struct{ from, to int64 }

// around returns the repeat that has t, in the zone of t, or an empty one.
func (f *repeatFinder) around(t time.Time) repeat {
	if seconds := t.Unix(); f.from <= seconds && seconds < f.to {
		return repeat{}
	}
	start, end := t.ZoneBounds()
	before, after := repeatAt(start), repeatAt(end)
	f.from = before.end().Unix()
	f.to = math.MaxInt64
	if !end.IsZero() {
		f.to = after.start().Unix()
	}
	for _, r := range [...]repeat{before, after} {
		if r.contains(t) {
			return r
		}
	}
	return repeat{}
}

// An hourTracker tells from the order of the lines in which pass of a repeat each is.
type hourTracker struct {
	last    time.Time
	in      repeat // that the last line is in, if any
	entered int64  // at this line
	stepped bool   // whether the times have gone back since

	unsure int64 // the first line of a repeat in which they do not go back just once, or zero
}

// choose returns the time of a line in a repeat that follows the last one, or is the last one.
func (h *hourTracker) choose(r repeat, t time.Time) time.Time {
	early, late := r.both(t)
	if h.last.Sub(early) > maxDisorder && h.last.Sub(late) < r.shift {
		return late
	}
	return early
}

// observe takes the next line, and the repeat that it is in, which may be empty.
func (h *hourTracker) observe(r repeat, t time.Time, line int64) {
	if !r.change.Equal(h.in.change) {
		if h.in.shift > 0 && !h.stepped && t.Sub(h.last) > 0 {
			h.doubt()
		}
		*h = hourTracker{last: h.last, in: r, entered: line, unsure: h.unsure}
	}
	if r.shift > 0 {
		t = h.choose(r, t)
		h.stepped = h.stepped || !t.Before(r.change)
		if r.contains(h.last) && h.last.Sub(t) > maxDisorder {
			h.doubt()
		}
	}
	h.last = t
}

func (h *hourTracker) doubt() {
	if h.unsure == 0 {
		h.unsure = h.entered
	}
}
