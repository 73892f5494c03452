package filters

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/search"
)

// A Chain applies a list of filters on one thread.
type Chain struct {
	Main      *search.Matcher   // nil if its matches may span lines
	Prefilter *search.Matcher   // nil if the list has none
	Marked    []*search.Matcher // of the further patterns that must match
	Matchers  []*search.Matcher // of all patterns that must be given each part of a line

	links      []link
	log        *logs.Reader
	terminator byte
}

type link struct {
	Traits
	Tester
	matcher *search.Matcher // if it is for a pattern
}

// NewChain returns a chain for the thread that has the given reader.
func (l *List) NewChain(log *logs.Reader, terminator byte) *Chain {
	c := &Chain{log: log, terminator: terminator}
	for _, f := range l.filters {
		next := link{Traits: f.Traits(), Tester: f.NewTester()}
		if t, ok := next.Tester.(patternTester); ok {
			next.matcher = t.matcher
			c.Matchers = append(c.Matchers, t.matcher)
		}
		if next.matcher != nil && next.Cost != MainPattern && next.Scope == AnyLine {
			c.Marked = append(c.Marked, next.matcher)
		}
		c.links = append(c.links, next)
	}
	c.Main = c.links[0].matcher
	if l.prefilter != nil {
		c.Prefilter = l.prefilter.NewMatcher()
	}
	return c
}

// A Text is a whole unit in the text that the chain's reader has open.
type Text struct {
	Data       []byte
	Start, End int
	OneLine    bool // whether that is known
	MainPasses bool // likewise
}

// Passes applies the filters to a whole unit. If a line is given up on, or a warning is due, the verdict
// is [Pending]: the unit must then be taken line by line, in order.
func (c *Chain) Passes(unit *Text, warned *logs.Warned) Verdict {
	links, verdict := c.links, Accepted
	if unit.MainPasses {
		links = links[1:]
	}
	for i := range links {
		switch o := c.test(&links[i], unit, warned); {
		case o.GaveUp != nil:
			return Pending
		case warned.Matters(o.Warning):
			verdict = Pending
		case o.Holds == (links[i].Scope == NoLine):
			return Rejected
		}
	}
	return verdict
}

func (c *Chain) test(l *link, unit *Text, warned *logs.Warned) (sum Outcome) {
	if l.Needs == 0 {
		return l.Test(unit.Data[unit.Start:unit.End], nil)
	}
	for start := unit.Start; ; {
		end := unit.End - 1
		if !unit.OneLine {
			end = start + bytes.IndexByte(unit.Data[start:], c.terminator)
		}
		o := l.Test(nil, c.log.At(start, end))
		start = end + 1
		sum.Holds = sum.Holds || o.Holds
		if o.GaveUp != nil || warned.Matters(o.Warning) {
			return o
		}
		if o.Holds && !l.EachLine || l.Scope == FirstLine || start == unit.End {
			return sum
		}
	}
}
