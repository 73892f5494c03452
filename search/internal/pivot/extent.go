package pivot

import (
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/skip"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// An extent is what is known of the text that some nodes match.
type extent struct {
	bytes   [256]bool // that it may have
	longest int       // in bytes
	fixed   bool      // whether it always has the same number of characters
}

const unbounded = 1 << 30

func extentOf(nodes []*syntax.Node, enc charset.Encoding) *extent {
	e := &extent{fixed: true}
	for _, n := range nodes {
		e.add(n, enc, 1)
	}
	return e
}

// add takes in a node that is matched so many times at most.
func (e *extent) add(n *syntax.Node, enc charset.Encoding, times int64) {
	switch n.Op {
	case syntax.Literal:
		for r := range enc.Chars(n.Text) {
			e.addChar(n.Fold.Set(r), enc, times)
		}
	case syntax.Class:
		e.addChar(n.Set, enc, times)
	case syntax.Repeat:
		e.fixed = e.fixed && n.Min == n.Max
		times = min(times*int64(n.Max), unbounded)
		if n.Max == syntax.Unbounded {
			times = unbounded
		}
		e.add(n.Subs[0], enc, times)
	default: // alternatives count as if they came one after the other
		e.fixed = e.fixed && n.Op != syntax.Alternate
		for _, sub := range n.Subs {
			e.add(sub, enc, times)
		}
	}
}

func (e *extent) addChar(set charset.Set, enc charset.Encoding, times int64) {
	if enc == charset.UTF8 && !set.IsASCII() {
		times *= utf8.UTFMax
	}
	e.longest = int(min(int64(e.longest)+times, unbounded))
	for c, has := range set.AllBytes(enc) {
		e.bytes[c] = e.bytes[c] || has
	}
}

func (e *extent) hasAny(bytes *skip.ByteSet) bool {
	for c, has := range e.bytes {
		if has && bytes.Has(byte(c)) {
			return true
		}
	}
	return false
}
