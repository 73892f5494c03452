package syntax

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// all returns what a class may hold: all characters, or under (?-u) all bytes.
func (p *rustParser) all() charset.Set {
	if p.unicode {
		return charset.UTF8.All()
	}
	return charset.Bytes.All()
}

// class returns the node for a part of [rustParser.all].
func (p *rustParser) class(set charset.Set) *Node {
	if p.unicode || set.IsASCII() {
		return class(set)
	}
	p.tree.splitsChars = true
	return class(charset.Union(set.Intersect(charset.Set{{Lo: 0, Hi: unicode.MaxASCII}}), set.AsStrays()))
}

// bracket consumes a class in brackets. Its operators &&, -- and ~~ join lists of elements from left to
// right, and a ^ applies to the result. If case is ignored, each element has all cases before that.
func (p *rustParser) bracket() charset.Set {
	start := p.pos
	if p.depth == MaxDepth {
		p.failHere(nestedTooDeeply())
		return nil
	}
	p.depth++
	defer func() { p.depth-- }()

	p.token("[")
	negated := p.token("^")
	var b bracket
	for p.token("-") {
		b.add('-', '-')
	}
	if b.listed == nil && p.token("]") {
		b.add(']', ']')
	}
	opened := p.pos
	set := p.elements(&b)
	for p.atOperator() {
		operator := p.text[p.pos]
		p.pos += 2
		set = combine(set, operator, p.elements(new(bracket)))
	}
	if !p.eat("]") {
		p.failSpan(start, opened, "unclosed character class")
	}
	if negated {
		return p.all().Minus(set)
	}
	return set.Intersect(p.all())
}

func (p *rustParser) atOperator() bool { return slices.ContainsFunc([]string{"&&", "--", "~~"}, p.at) }

func combine(left charset.Set, operator byte, right charset.Set) charset.Set {
	switch operator {
	case '&':
		return left.Intersect(right)
	case '-':
		return left.Minus(right)
	}
	return charset.Union(left.Minus(right), right.Minus(left))
}

// elements adds to b all up to an operator or the closing bracket, and returns what it then holds.
func (p *rustParser) elements(b *bracket) charset.Set {
	for p.skipIgnored(); p.more() && !p.at("]") && !p.atOperator(); p.skipIgnored() {
		if !p.at("[") {
			p.charsOrRange(b)
			continue
		}
		set, ok := p.namedClass()
		if !ok {
			set = p.bracket()
		}
		b.named = append(b.named, set...)
	}
	return p.charsOf(b)
}

// namedClass consumes one such as [:alpha:], if that comes next. With an unknown name it is an ordinary class.
func (p *rustParser) namedClass() (charset.Set, bool) {
	const longest = len("[:^xdigit:]")
	inside, opens := strings.CutPrefix(p.rest()[:min(len(p.rest()), longest)], "[:")
	inside, _, closes := strings.Cut(inside, ":]")
	name, negated := strings.CutPrefix(inside, "^")
	set, known := asciiClass(name)
	if !opens || !closes || !known {
		return nil, false
	}
	p.until(":]")
	if negated {
		return p.all().Minus(p.fold.Close(set)), true
	}
	return p.fold.Close(set), true
}

// asciiClass returns a POSIX class, or one of the two that Perl and Rust add.
func asciiClass(name string) (charset.Set, bool) {
	switch name {
	case "word":
		return charset.ASCII.Word(), true
	case "ascii":
		return charset.Set{{Lo: 0, Hi: unicode.MaxASCII}}, true
	}
	return charset.ASCII.Class(name)
}

// An element of a class is a character or a set, or an assertion, which is a fault there.
type element struct {
	start, end  int
	char        rune // noChar for the others
	set         charset.Set
	isAssertion bool
}

func (p *rustParser) charsOrRange(b *bracket) {
	lo := p.element()
	p.skipIgnored()
	dash := p.pos
	if !p.token("-") || p.at("]") || p.at("-") || !p.more() {
		p.pos = dash
		switch {
		case lo.isAssertion:
			p.failSpan(lo.start, lo.end, "invalid escape sequence found in character class")
		case lo.char == noChar:
			b.named = append(b.named, lo.set...)
		default:
			b.add(p.member(lo), p.member(lo))
		}
		return
	}
	hi := p.element()
	for _, e := range []element{lo, hi} {
		if e.char == noChar {
			p.failSpan(e.start, e.end, "invalid range boundary, must be a literal")
			return
		}
	}
	if first, last := p.member(lo), p.member(hi); first <= last {
		b.add(first, last)
	} else {
		p.failSpan(lo.start, hi.end, "invalid character class range, the start must be <= the end")
	}
}

func (p *rustParser) element() element {
	e := element{start: p.pos, char: noChar}
	var isSet bool
	if _, e.isAssertion = p.assertionEscape(); !e.isAssertion {
		e.set, isSet = p.classEscape()
	}
	switch {
	case e.isAssertion, isSet:
	case p.at(`\`):
		e.char = p.charEscape()
	default:
		e.char = p.char()
	}
	e.end = p.pos
	return e
}

// member returns what an element that is a character stands for in [rustParser.all].
func (p *rustParser) member(e element) rune {
	switch {
	case p.unicode || e.char < utf8.RuneSelf:
	case charset.IsStray(e.char):
		return rune(byte(e.char))
	default:
		p.failLate(e.start, e.end, unicodeNotAllowed)
	}
	return e.char
}
