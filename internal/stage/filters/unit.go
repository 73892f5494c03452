package filters

import (
	"cmp"
	"iter"

	"github.com/sgrep/sgrep/internal/logs"
)

// A Verdict says whether a unit is selected. The verdict of several filters is the least of
// theirs, so their order does not matter.
type Verdict uint8

// The verdicts.
const (
	Rejected Verdict = iota
	Pending          // a later line of the unit may decide
	Doubtful         // a line that was given up on would have decided
	Accepted
)

// A Unit is what the filters have made of the lines of a unit so far.
type Unit struct {
	links   []link
	results []result // of each
	entries int64
}

// A result is the outcomes of one filter, added up.
type result struct {
	holds   bool
	gaveUp  Failure // for the first line that could not be decided
	warning logs.Warning
}

// A Failure is why a line could not be decided, and the number of that line.
type Failure struct {
	Err  error
	Line int64
}

// Add keeps the first failure.
func (f *Failure) Add(err error, line int64) {
	if f.Err == nil && err != nil {
		*f = Failure{err, line}
	}
}

// NewUnit returns one that has no lines.
func (c *Chain) NewUnit() Unit { return Unit{links: c.links, results: make([]result, len(c.links))} }

// Reset forgets all lines.
func (u *Unit) Reset() {
	clear(u.results)
	u.entries = 0
}

// Match tells that the main pattern matches, where the chain cannot see that.
func (u *Unit) Match() { u.results[0].holds = true }

// MainPasses reports whether the main pattern would select a unit that ended here.
func (u *Unit) MainPasses() bool { return u.verdictOf(0, true) == Accepted }

// Add gives the patterns the rest of a line, with its terminator. A line that the main pattern gives up on
// never selects its unit, and the error is returned.
func (u *Unit) Add(rest []byte, number int64) (gaveUp error) {
	for i := range u.links {
		l := &u.links[i]
		if l.Needs != 0 {
			continue
		}
		o := l.Test(rest, nil)
		if i == 0 && o.GaveUp != nil {
			gaveUp = o.GaveUp
			o = Outcome{Holds: l.Scope == NoLine}
		}
		u.results[i].add(o, number)
	}
	return gaveUp
}

// AddEntry gives the other filters an entry, which starts in the line with the given number. It may be known
// to be the unit's last.
func (u *Unit) AddEntry(entry *logs.Entry, number int64, last bool) {
	u.entries++
	for i := range u.links {
		l, r := &u.links[i], &u.results[i]
		if l.Needs != 0 && (!r.holds || l.EachLine) && (l.Scope != FirstLine || u.entries == 1) && !u.ruledOut(i, last) {
			r.add(l.Test(nil, entry), number)
		}
	}
}

func (r *result) add(o Outcome, number int64) {
	r.gaveUp.Add(o.GaveUp, number)
	if o.Holds && !r.holds { // what was wrong with earlier lines no longer matters
		r.holds = true
		r.warning = logs.Warning{}
	}
	if o.Warning != nil && r.warning.Reason == nil {
		r.warning = o.Warning.Clone()
		r.warning.Line = cmp.Or(r.warning.Line, number)
	}
}

// RuledOut reports whether the unit is rejected beyond doubt, whatever lines are still to come.
func (u *Unit) RuledOut() bool { return u.ruledOut(len(u.links), false) }

// ruledOut asks only the first n filters.
func (u *Unit) ruledOut(n int, ended bool) bool {
	for i := range n {
		if u.verdictOf(i, ended) == Rejected && u.results[i].warning.Reason == nil {
			return true
		}
	}
	return false
}

// Verdict returns that of all filters.
func (u *Unit) Verdict(ended bool) Verdict {
	v := Accepted
	for i := range u.results {
		v = min(v, u.verdictOf(i, ended))
	}
	return v
}

func (u *Unit) verdictOf(i int, ended bool) Verdict {
	r, scope := &u.results[i], u.links[i].Scope
	switch {
	case r.holds && scope == NoLine:
		return Rejected
	case r.holds:
		return Accepted
	case !ended && (scope != FirstLine || u.entries == 0):
		return Pending
	case r.gaveUp.Err != nil:
		return Doubtful
	case scope == NoLine:
		return Accepted
	}
	return Rejected
}

// Failure returns the first that keeps a unit that has ended from being decided, if any does.
func (u *Unit) Failure() Failure {
	for i := range u.results {
		if u.verdictOf(i, true) == Doubtful && u.Verdict(true) == Doubtful {
			return u.results[i].gaveUp
		}
	}
	return Failure{}
}

// Warnings yields those that are due: the unit is decided, and nothing else rules it out.
func (u *Unit) Warnings(ended bool) iter.Seq[*logs.Warning] {
	return func(yield func(*logs.Warning) bool) {
		for i := range u.results {
			if v := u.verdictOf(i, ended); v == Pending || v != Accepted && u.results[i].warning.Reason == nil {
				return
			}
		}
		for i := range u.results {
			if w := &u.results[i].warning; w.Reason != nil && !yield(w) {
				return
			}
		}
	}
}

// WillPass reports whether the unit passes without a warning however the line under way goes on. That
// line starts it, or else continues it. Its entry is nil if its context is not known yet.
func (u *Unit) WillPass(starts bool, entry *logs.Entry, warned *logs.Warned) bool {
	for i := range u.links {
		var o Outcome
		switch l, r := &u.links[i], &u.results[i]; {
		case l.Scope == NoLine:
		case !starts && r.holds && r.warning.Reason != nil:
			o = Outcome{Holds: true, Warning: &r.warning}
		case !starts && r.holds:
			o.Holds = true
		case l.matcher != nil:
			o.Holds = l.matcher.Matched()
		case starts && entry != nil && l.Needs == logs.Times:
			o = l.Test(nil, entry)
		}
		if !o.Holds || warned.Matters(o.Warning) {
			return false
		}
	}
	return true
}
