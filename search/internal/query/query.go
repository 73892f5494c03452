// Package query works out all the strings that a match must hold, for an index of n-grams.
//
// For (GET|PUT) /users/.*timeout, a line has "timeout", and "GET /users/" or "PUT /users/". Where there
// would be too many spellings, a string ends and the next one overlaps it, so that few n-grams are lost.
//
// A prefilter wants the opposite, which is one rare thing that is quick to find: see package filter.
package query

import (
	"strings"

	"github.com/sgrep/sgrep/internal/required"
	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

const (
	maxClass     = 10      // the spellings of one character: enough for the digits
	maxSpellings = 32      // that a part of a pattern is multiplied out to
	maxLength    = 256     // of a spelling that is made of several parts, in bytes
	maxOverlap   = 7       // the bytes that a string shares with the one before: all that an 8-gram needs
	maxChoices   = 32      // in one sequence
	maxEdges     = 256     // of alternatives; with more, they are not joined to their neighbours
	maxCopies    = 8       // of a repeated item that are looked at
	maxWork      = 500_000 // spellings made; what comes after them adds nothing to the query
)

// lineEnds are left out of all strings. A newline in a pattern may stand for CRLF, and an index
// need not know what spans two lines.
const lineEnds = "\n\r\x00"

// Of returns the query for a tree as it was parsed. A line that matches meets it, and so does the
// text of a match that spans lines.
func Of(tree *syntax.Tree) required.Query {
	// Nothing after (*ACCEPT) is required, and what is before \K may be in other lines.
	if tree.IgnoresAccents || tree.Root.Uses(syntax.Accept) || tree.Multiline && tree.Root.Uses(syntax.ResetStart) {
		return required.Query{}
	}
	a := analysis{tree: tree}
	return a.analyse(tree.Root).query()
}

type analysis struct {
	tree *syntax.Tree
	work int
}

func (a *analysis) analyse(n *syntax.Node) facts {
	switch n.Op {
	case syntax.Literal:
		return a.literal(n.Text, n.Fold)
	case syntax.Class:
		return a.char(n.Set)
	case syntax.Concat, syntax.Capture, syntax.Atomic, syntax.Scope:
		f := exactly(onlyEmpty())
		for _, sub := range n.Subs {
			f = a.then(f, a.analyse(sub))
		}
		return f
	case syntax.Alternate:
		return a.oneOf(n.Subs)
	case syntax.If:
		return a.oneOf(n.Subs[1:])
	case syntax.Repeat:
		return a.repeat(a.analyse(n.Subs[0]), int(n.Min), int(n.Max))
	case syntax.Look:
		f := exactly(onlyEmpty())
		if !a.tree.Multiline { // or else it may look at other lines
			inside := a.analyse(n.Subs[0]).loosened()
			f.choices = inside.choices
			f.queries = inside.queries
		}
		return f
	case syntax.Backref, syntax.Call:
		return unknown()
	default: // it consumes nothing
		return exactly(onlyEmpty())
	}
}

func (a *analysis) then(x, y facts) facts {
	a.work += min(len(x.suffix)*len(y.prefix), maxSpellings) * (1 + len(x.choices))
	if a.work > maxWork {
		x = x.loosened()
		x.suffix = onlyEmpty()
		return x
	}
	return then(x, y)
}

func (a *analysis) oneOf(nodes []*syntax.Node) facts {
	if len(nodes) == 0 {
		return unknown()
	}
	ways := make([]facts, len(nodes))
	for i, n := range nodes {
		ways[i] = a.analyse(n)
	}
	return oneOf(ways)
}

func (a *analysis) literal(text string, fold charset.Fold) facts {
	if fold == charset.NoFold && !strings.ContainsAny(text, lineEnds) {
		return exactly(choice{{text: text}})
	}
	f := exactly(onlyEmpty())
	for r := range a.tree.Encoding.Chars(text) {
		f = a.then(f, a.char(fold.Set(r)))
	}
	return f
}

// char takes a letter of ASCII in both cases for one spelling. Its other cases, such as the long s
// and the Kelvin sign, are spellings of their own.
func (a *analysis) char(set charset.Set) facts {
	const toLower = 'a' - 'A'
	if set.Len() == 0 || set.Len() > 2*maxClass || strings.ContainsFunc(lineEnds, set.Has) {
		return unknown()
	}
	var c choice
	for r := range set.Chars() {
		if 'A' <= r && r <= 'Z' && set.Has(r+toLower) {
			continue
		}
		fold := 'a' <= r && r <= 'z' && set.Has(r-toLower)
		c = append(c, spelling{string(a.tree.Encoding.Append(nil, r)), fold})
	}
	if len(c) > maxClass {
		return unknown()
	}
	return exactly(c.distinct())
}

func (a *analysis) repeat(once facts, least, most int) facts {
	f := exactly(onlyEmpty())
	again := facts{prefix: once.prefix, suffix: once.suffix, whole: once.whole} // the rest is said once
	grow := func() {
		f = a.then(f, once)
		once = again
	}
	for range min(least, maxCopies) {
		grow()
	}
	if most == syntax.Unbounded || most > maxCopies || !once.whole && most > least {
		return f.loosened() // the required copies are both how it starts and how it ends
	}
	if most == least {
		return f
	}
	ways := []facts{exactly(onlyEmpty())}
	for range most - least {
		ways = append(ways, a.then(ways[len(ways)-1], again))
	}
	optional := oneOf(ways)
	if !optional.whole {
		return f.loosened()
	}
	return a.then(f, optional)
}
