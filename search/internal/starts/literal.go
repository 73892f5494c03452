package starts

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/skip"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

const (
	// maxLiteralChance is how common a literal may be and still be worth searching for. A
	// space or an e is found sooner by trying the next word.
	maxLiteralChance = 0.03

	unbounded = 1 << 30
)

// A literal is a string that every match holds or is followed by, and what may lie between
// the start of the match and it. The search goes outwards from there.
type literal struct {
	text   []byte
	chance float64
	behind bool // whether the match starts right after it, as after a look-behind
	lead   lead
	scan   skip.Scan
}

// index returns the literal's first position from the given one on, or -1. [bytes.Index] would stop
// at each occurrence of its first byte.
func (l *literal) index(line []byte, from int) int {
	for ; from+len(l.text) <= len(line); from++ {
		from = l.scan.Next(line, from)
		if len(l.text) == 1 && from < len(line) || bytes.HasPrefix(line[from:], l.text) {
			return from
		}
	}
	return -1
}

// cost is the chance, weighed by the work for each occurrence. Walking back over a lead of any
// length is so slow that in \(.*\) the first bracket is the better literal, however rare the second.
func (l *literal) cost() float64 {
	const walkingBack = 8
	if l.lead.chars == unbounded {
		return walkingBack * l.chance
	}
	return l.chance
}

// A lead is what is known of the text that some nodes match.
type lead struct {
	bytes [256]bool // that it may have
	chars int       // the most that it has
}

// add takes in a node that is matched so many times at most.
func (l *lead) add(n *syntax.Node, enc charset.Encoding, times int) {
	switch n.Op {
	case syntax.Literal:
		for r := range enc.Chars(n.Text) {
			l.addChar(n.Fold.Set(r), enc, times)
		}
	case syntax.Class:
		l.addChar(n.Set, enc, times)
	case syntax.Backref: // in another case, it may have bytes that its group has not
		l.addChar(charset.Union(enc.All(), charset.Set{{Lo: charset.Stray(0x80), Hi: charset.Stray(0xff)}}), enc, unbounded)
	case syntax.Look, syntax.NotLook:
	case syntax.Repeat:
		if n.Max == syntax.Unbounded {
			l.add(n.Subs[0], enc, unbounded)
		} else {
			l.add(n.Subs[0], enc, int(min(int64(times)*int64(n.Max), unbounded)))
		}
	default: // alternatives count as if they came one after the other
		for _, sub := range n.Subs {
			l.add(sub, enc, times)
		}
	}
}

func (l *lead) addChar(set charset.Set, enc charset.Encoding, times int) {
	l.chars = int(min(int64(l.chars)+int64(times), unbounded))
	for c, has := range set.AllBytes(enc) {
		l.bytes[c] = l.bytes[c] || has
	}
}

// A literalFinder goes through a pattern from its start, and keeps the rarest literal.
type literalFinder struct {
	enc     charset.Encoding
	best    *literal
	lead    lead     // of all that it has gone through
	current *literal // the one that the next node may continue
}

// findLiteral returns the rarest literal of a pattern, or nil if none is rare enough.
func findLiteral(tree *syntax.Tree) *literal {
	f := literalFinder{enc: tree.Encoding}
	f.sequence(tree.Root)
	if f.best != nil {
		f.best.scan = skip.ForString(f.best.text)
	}
	return f.best
}

func (f *literalFinder) sequence(n *syntax.Node) {
	for _, item := range n.Items(nil) {
		switch {
		case item.Op == syntax.Literal:
			f.text(item)
		case item.Op == syntax.Assert, item.Op == syntax.ResetStart, item.Op == syntax.NotLook:
		case item.Op == syntax.Look:
			f.look(item.Subs[0])
		case item.Op == syntax.Repeat && item.Min > 0, item.Op == syntax.Atomic:
			before := f.lead // the first round is required
			f.sequence(item.Subs[0])
			f.lead = before
			fallthrough
		default:
			f.current = nil
			f.lead.add(item, f.enc, 1)
		}
	}
}

// text takes the characters of a literal node that have only one spelling.
func (f *literalFinder) text(n *syntax.Node) {
	for r := range f.enc.Chars(n.Text) {
		set := n.Fold.Set(r)
		if set.Len() > 1 || charset.IsStray(r) {
			f.current = nil
		} else {
			f.extend(f.enc.Append(nil, r))
		}
		f.lead.addChar(set, f.enc, 1)
	}
}

func (f *literalFinder) extend(char []byte) {
	if f.current == nil {
		f.current = &literal{chance: 1, lead: f.lead}
	}
	l := f.current
	if len(l.text) >= skip.MaxReach {
		return
	}
	l.text = append(l.text, char...)
	for _, c := range char {
		var one skip.ByteSet
		one.Add(c)
		l.chance *= one.Chance()
	}
	if l.chance < maxLiteralChance && (f.best == nil || l.cost() < f.best.cost()) {
		f.best = l
	}
}

// look takes the inside of a look-around that must match.
func (f *literalFinder) look(inside *syntax.Node) {
	items := inside.Items(nil)
	before := f.lead
	f.current = nil
	switch {
	case !inside.Uses(syntax.Retreat):
		f.sequence(inside)
	case before.chars == 0 && isTextBehind(items, f.enc):
		for _, item := range items[1:] {
			f.text(item)
		}
		f.current.behind = true
	}
	f.current = nil
	f.lead = before
}

// isTextBehind reports whether items are those of a look-behind for one short, exact string.
func isTextBehind(items []*syntax.Node, enc charset.Encoding) bool {
	if len(items) < 2 || items[0].Op != syntax.Retreat || items[0].Min > skip.MaxReach/4 {
		return false
	}
	return !slices.ContainsFunc(items[1:], func(n *syntax.Node) bool {
		return n.Op != syntax.Literal || n.Fold != charset.NoFold || enc == charset.UTF8 && !utf8.ValidString(n.Text)
	})
}
