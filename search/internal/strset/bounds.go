package strset

import (
	"bytes"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// Bounds say what must lie on both sides of an occurrence for it to count. The
// zero value asks for nothing.
type Bounds struct {
	Line     bool        // the edges of the line
	Break    byte        // if not zero, a byte that is such an edge too, and is in no string
	NotWord  charset.Set // without Line, if not nil, none of these characters
	Encoding charset.Encoding
	charset.LineEnd
}

// Margin is the most bytes that [Bounds] look at on either side.
const Margin = utf8.UTFMax

// A Text is a piece of input. It starts where a line does, unless the caller
// looks only for occurrences from Margin on.
type Text struct {
	Bytes []byte
	Open  bool // whether its last line may go on
}

// Unlimited reports whether every occurrence counts.
func (b *Bounds) Unlimited() bool { return !b.Line && b.NotWord == nil }

func (b *Bounds) isBreak(c byte) bool { return c == b.Break && c != 0 }

// IndexOfEdge returns the index of the first terminator or break, or -1.
func (b *Bounds) IndexOfEdge(text []byte) int {
	if b.Break == 0 {
		return bytes.IndexByte(text, b.Terminator)
	}
	for i, c := range text {
		if c == b.Terminator || c == b.Break {
			return i
		}
	}
	return -1
}

// CanStart reports whether an occurrence may start at i.
func (b *Bounds) CanStart(text Text, i int) bool {
	if i == 0 || b.Unlimited() || text.Bytes[i-1] == b.Terminator || b.isBreak(text.Bytes[i-1]) {
		return true
	}
	r, _ := b.Encoding.DecodeLast(text.Bytes[:i])
	return !b.Line && !b.NotWord.Has(r)
}

// CanEnd reports whether an occurrence may end at i. Where that depends on
// bytes that are still to come, it may not.
func (b *Bounds) CanEnd(text Text, i int) bool {
	rest := text.Bytes[i:]
	switch {
	case b.Unlimited():
		return true
	case len(rest) == 0:
		return !text.Open
	case b.Starts(rest), b.isBreak(rest[0]):
		return true
	case b.Line, text.Open && b.Encoding == charset.UTF8 && !utf8.FullRune(rest):
		return false
	}
	r, _ := b.Encoding.Decode(rest)
	return !b.NotWord.Has(r)
}
