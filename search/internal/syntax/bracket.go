package syntax

import (
	"github.com/sgrep/sgrep/search/internal/charset"
)

// noChar stands for an element of a bracket expression that cannot be the end
// of a range.
const noChar = -1

// A bracket collects the elements of a bracket expression. Named classes are
// kept apart, since ignoring case does not widen them letter by letter.
type bracket struct {
	listed charset.Set
	named  charset.Set
}

func (b *bracket) add(lo, hi rune) { b.listed = append(b.listed, charset.Range{Lo: lo, Hi: hi}) }

// finish returns the node for a bracket expression. It matches no stray byte.
func (p *parser) finish(b *bracket, negated bool) *Node {
	if negated {
		return class(p.negate(p.charsOf(b)))
	}
	return class(p.charsOf(b).Intersect(p.tree.Encoding.All()))
}

// charsOf returns the characters that the elements stand for.
func (p *parser) charsOf(b *bracket) charset.Set {
	for _, r := range b.listed {
		p.noteChar(r.Lo)
		p.noteChar(r.Hi)
	}
	listed := charset.Union(b.listed)
	if p.tree.IgnoresAccents {
		listed = listed.WithBases().WithLigatures()
	}
	return charset.Union(p.fold.Close(listed), b.named)
}

// className returns the class that a name means under the present rule for case.
func (p *parser) className(name string) string {
	if p.fold != charset.NoFold && (name == "upper" || name == "lower") {
		return "alpha"
	}
	return name
}

// atRangeDash reports whether a - comes next that is not the last element.
func (p *parser) atRangeDash() bool { return p.at("-") && !p.at("-]") && len(p.rest()) > 1 }
