package syntax

import (
	"strings"

	"github.com/sgrep/sgrep/search/internal/charset"
)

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
			hi = p.element(&b)
			if lo == noChar || hi < lo {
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

// looksLikeClassName reports whether the inside of a bracket expression has the
// form :name:, which is most likely a mistake for [[:name:]].
func looksLikeClassName(inside string) bool {
	return strings.HasPrefix(inside, ":") && strings.HasSuffix(inside, ":") &&
		strings.Trim(inside, ":") != "" && !strings.ContainsAny(inside, "-[")
}

// element consumes a character or [.c.] and returns it, or consumes [:name:]
// or [=c=], adds it to b and returns noChar.
func (p *posixParser) element(b *bracket) rune {
	start := p.pos
	switch {
	case p.atControl():
		return p.control()
	case p.tree.Multiline && (p.at(`\\r`) || p.at(`\\t`)): // a backslash and a letter, as in other tools
		p.pos += len(`\\`)
		return '\\'
	}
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
		b.named = append(b.named, p.equivalentsOf(r)...)
		return noChar
	}
	return r
}

func (p *posixParser) equivalentsOf(r rune) charset.Set {
	switch {
	case !p.equivalents || charset.IsStray(r):
		return nil
	case p.tree.Encoding == charset.Bytes:
		return p.tree.CodePage.Equivalents(r)
	}
	return charset.Equivalents(r)
}
