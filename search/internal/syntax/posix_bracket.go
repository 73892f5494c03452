package syntax

import (
	"strings"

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
	for _, r := range b.listed {
		p.named(r.Lo)
		p.named(r.Hi)
	}
	set := charset.Union(p.fold.Close(charset.Union(b.listed)), b.named)
	if negated {
		return class(p.negate(set))
	}
	return class(set.Intersect(p.tree.Encoding.All()))
}

// className returns the class that a name means under the present rule for case.
func (p *parser) className(name string) string {
	if p.fold != charset.NoFold && (name == "upper" || name == "lower") {
		return "alpha"
	}
	return name
}

// bracket consumes a POSIX bracket expression. A ] is ordinary when it comes
// first, a - when it comes first or last, and a backslash always.
func (p *posixParser) bracket() *Node {
	start := p.pos
	p.eat("[")
	negated := p.eat("^")
	inside := p.pos
	var b bracket
	for p.pos == inside || !p.eat("]") {
		if !p.more() {
			return p.fail(start, "unmatched [")
		}
		offset := p.pos
		if p.pos > inside && p.atRangeDash() {
			return p.fail(offset, "invalid range end")
		}
		lo := p.element(&b)
		hi := lo
		if p.atRangeDash() {
			p.pos++
			if hi = p.element(&b); lo == noChar || hi < lo {
				return p.fail(offset, "invalid range end")
			}
		}
		if lo != noChar {
			b.add(lo, hi)
		}
	}
	if p.err == nil && looksLikeClassName(p.text[inside:p.pos-1]) {
		return p.fail(start, "character class syntax is [[:space:]], not [:space:]")
	}
	return p.finish(&b, negated)
}

// atRangeDash reports whether a - comes next that is not the last element.
func (p *parser) atRangeDash() bool { return p.at("-") && !p.at("-]") && len(p.rest()) > 1 }

func looksLikeClassName(inside string) bool {
	return strings.HasPrefix(inside, ":") && strings.HasSuffix(inside, ":") &&
		strings.Trim(inside, ":") != "" && !strings.ContainsAny(inside, "-[")
}

// element consumes a character or [.c.] and returns it, or consumes [:name:]
// or [=c=], adds it to b and returns noChar.
func (p *posixParser) element(b *bracket) rune {
	start := p.pos
	if !p.eat("[:") && !p.eat("[=") && !p.eat("[.") {
		return p.char()
	}
	kind := p.text[start+1 : p.pos]
	name, closed := p.until(kind + "]")
	if !closed {
		p.fail(start, "unmatched ["+kind)
		return noChar
	}
	if kind == ":" {
		set, ok := p.tree.Words.Class(p.className(name))
		if !ok {
			p.fail(start, "invalid character class name")
		}
		b.named = append(b.named, set...)
		return noChar
	}
	r, size := p.tree.Encoding.DecodeString(name + "]")
	if size != len(name) {
		p.fail(start, "invalid collation character: only single characters are supported")
		return noChar
	}
	if kind == "=" {
		b.add(r, r)
		return noChar
	}
	return r
}
