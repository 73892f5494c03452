package syntax

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
)

const (
	incompleteEscape  = "incomplete escape sequence, reached end of pattern prematurely"
	unicodeNotAllowed = "Unicode not allowed here"
)

// escape consumes a backslash sequence outside brackets.
func (p *rustParser) escape() *Node {
	if a, ok := p.assertionEscape(); ok {
		return p.assertion(a)
	}
	if set, ok := p.classEscape(); ok {
		return p.class(set)
	}
	return p.literal(string(charset.UTF8.Append(nil, p.charEscape())))
}

// assertion returns its node, and notes which words it is about.
func (p *rustParser) assertion(a Assertion) *Node {
	node := assert(a)
	switch {
	case !a.SeesWords():
	case p.unicode:
		p.list.unicodeEdges = true
	default:
		p.tree.splitsChars = p.tree.splitsChars || a.Holds(Other, Other)
		p.list.asciiEdges = append(p.list.asciiEdges, node)
	}
	return node
}

// assertionEscape consumes an escape that stands for an assertion, if one comes next.
func (p *rustParser) assertionEscape() (_ Assertion, ok bool) {
	switch {
	case p.eat(`\A`):
		return LineStart, true
	case p.eat(`\z`):
		return LineEnd, true
	case p.eat(`\<`):
		return rustWordStart, true
	case p.eat(`\>`):
		return rustWordEnd, true
	case p.eat(`\B`):
		return rustNotBoundary, true
	case p.eat(`\b`):
		return p.boundary(), true
	}
	return 0, false
}

// boundary consumes what may follow \b, such as {start}. Braces with a number are left for a repeat.
func (p *rustParser) boundary() Assertion {
	brace := p.pos
	inName := func(r rune) bool { return r == '-' || r < utf8.RuneSelf && unicode.IsLetter(r) }
	if !p.token("{") || !inName(p.peek()) {
		p.pos = brace
		return rustBoundary
	}
	start := p.pos
	name := p.spaced(inName)
	if !p.eat("}") {
		p.failSince(brace, "special word boundary assertion is either unclosed or contains an invalid character")
	}
	switch name {
	case "start":
		return rustWordStart
	case "end":
		return rustWordEnd
	case "start-half":
		return rustStartHalf
	case "end-half":
		return rustEndHalf
	}
	p.failSpan(start, p.pos-1, "unrecognized special word boundary assertion, valid choices are: start, end, start-half or end-half")
	return rustBoundary
}

// spaced consumes the characters that pass a test, and returns them without what is ignored between them.
func (p *rustParser) spaced(passes func(rune) bool) string {
	var text strings.Builder
	for p.more() && passes(p.peek()) {
		text.WriteRune(p.char())
		p.skipIgnored()
	}
	return text.String()
}

// classEscape consumes an escape that stands for a class, if one comes next.
func (p *rustParser) classEscape() (set charset.Set, ok bool) {
	start := p.pos
	if !p.eat(`\`) || p.span("dDpPsSwW", 1) == "" {
		p.pos = start
		return nil, false
	}
	letter := rune(p.text[start+1])
	switch lower := unicode.ToLower(letter); {
	case lower == 'p':
		set = p.property(start)
	case p.unicode:
		set = charset.RustClass(lower)
	case lower == 'd':
		set, _ = asciiClass("digit")
	case lower == 's':
		set, _ = asciiClass("space")
	default:
		set, _ = asciiClass("word")
	}
	if unicode.IsUpper(letter) {
		return p.all().Minus(set), true
	}
	return set, true
}

// property consumes the name after \p or \P.
func (p *rustParser) property(start int) charset.Set {
	var name string
	switch p.skipIgnored(); {
	case !p.more():
		p.failHere(incompleteEscape)
	case p.at(`\`):
		p.failHere("invalid Unicode character class")
	case p.token("{"):
		name = p.spaced(func(r rune) bool { return r != '}' })
		if !p.eat("}") {
			p.failHere(incompleteEscape)
		}
	default:
		name = string(p.char())
	}
	set, err := charset.RustProperty(strings.Replace(name, "!=", "=", 1))
	switch {
	case !p.unicode:
		p.failLate(start, p.pos, unicodeNotAllowed)
		return nil
	case err != nil:
		p.failLate(start, p.pos, err.Error())
	case strings.Contains(name, "!="):
		return p.all().Minus(p.fold.Close(set))
	}
	return p.fold.Close(set)
}

// charEscape consumes an escape that stands for one character. Under (?-u), that of \xFF is a stray byte.
func (p *rustParser) charEscape() rune {
	start := p.pos
	p.pos++
	if !p.more() {
		p.failSince(start, incompleteEscape)
		return 0
	}
	r := p.char()
	if i := strings.IndexRune("afnrtv", r); i >= 0 {
		return rune("\a\f\n\r\t\v"[i])
	}
	switch {
	case r == 'x':
		return p.hexCode(2)
	case r == 'u':
		return p.hexCode(4)
	case r == 'U':
		return p.hexCode(8)
	case '0' <= r && r <= '9':
		p.failSince(start, "backreferences are not supported")
	case r >= utf8.RuneSelf || unicode.IsLetter(r):
		p.failSince(start, "unrecognized escape sequence")
	}
	return r
}

// hexCode consumes so many hexadecimal digits, or any number of them in braces.
func (p *rustParser) hexCode(length int) rune {
	p.skipIgnored()
	brace := p.pos
	braced := p.token("{")
	start := p.pos
	var digits strings.Builder
	for braced && !p.at("}") || !braced && digits.Len() < length {
		digit := p.span(hexDigits, 1)
		if digit == "" {
			return p.failInCode()
		}
		digits.WriteString(digit)
		p.skipIgnored()
	}
	end := p.pos
	if braced {
		p.pos++
	}
	switch code, err := strconv.ParseInt(digits.String(), 16, 32); {
	case digits.Len() == 0:
		p.failSince(brace, "hexadecimal literal empty")
	case err != nil || !utf8.ValidRune(rune(code)):
		p.failSpan(start, end, "hexadecimal literal is not a Unicode scalar value")
	case !p.unicode && !braced && length == 2 && code >= utf8.RuneSelf:
		return charset.Stray(byte(code))
	default:
		return rune(code)
	}
	return 0
}

func (p *rustParser) failInCode() rune {
	if !p.more() {
		p.failHere(incompleteEscape)
	}
	p.failHere("invalid hexadecimal digit")
	return 0
}
