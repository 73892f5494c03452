package syntax

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/sgrep/sgrep/search/internal/charset"
)

const (
	octalDigits = "01234567"
	hexDigits   = "0123456789abcdefABCDEF"
)

// escape consumes a backslash sequence outside brackets.
func (p *perlParser) escape() *Node {
	start := p.pos
	switch {
	case p.eat(`\b`):
		return assert(wordBoundary)
	case p.eat(`\B`):
		return assert(notWordBoundary)
	case p.eat(`\A`):
		return assert(LineStart)
	case p.eat(`\z`):
		return assert(LineEnd)
	case p.eat(`\Z`):
		finalNewline := parent(Concat, p.literal("\n"), assert(LineEnd))
		return parent(Alternate, assert(LineEnd), parent(Look, finalNewline))
	case p.eat(`\K`):
		if p.lookDepth > 0 {
			return p.fail(start, `\K is not allowed in look-around`)
		}
		return &Node{Op: ResetStart}
	case p.eat(`\R`):
		breaks := p.verticalSpace()
		if p.options.onlyCRAndLF {
			breaks = charset.Of('\r', '\n')
		}
		if p.tree.Multiline { // where a CR that is spelled out would be no part of a line's end
			return parent(Atomic, parent(Alternate, &Node{Op: Literal, Text: "\r\n"}, class(breaks)))
		}
		return parent(Atomic, parent(Alternate, p.literal("\r\n"), class(breaks)))
	case !p.at(`\N{U+`) && p.eat(`\N`):
		if p.at("{") && !p.atRepetition() {
			return p.unsupported(start, `\N{name}`)
		}
		return class(p.negate(lineBreaks(p.crlf)))
	case p.eat(`\G`):
		return &Node{Op: SearchStart}
	case p.eat(`\X`):
		return p.grapheme()
	case p.eat(`\C`):
		if p.tree.Encoding == charset.UTF8 {
			return p.unsupported(start, `\C in a UTF-8 locale`)
		}
		return class(p.tree.Encoding.All())
	}
	if node := p.referenceEscape(); node != nil {
		return node
	}
	if set, ok := p.classEscape(); ok {
		return class(set)
	}
	return p.literal(string(p.tree.Encoding.Append(nil, p.charEscape())))
}

// referenceEscape consumes a back-reference or a call, if one comes next.
func (p *perlParser) referenceEscape() *Node {
	start := p.pos
	switch {
	case p.eat(`\k<`):
		return p.refer(Backref, start, 0, p.name(">"))
	case p.eat(`\k'`):
		return p.refer(Backref, start, 0, p.name("'"))
	case p.eat(`\k{`):
		return p.refer(Backref, start, 0, p.name("}"))
	case p.eat(`\g<`):
		return p.referUpTo(Call, start, ">")
	case p.eat(`\g'`):
		return p.referUpTo(Call, start, "'")
	case p.eat(`\g{`):
		return p.referUpTo(Backref, start, "}")
	case p.eat(`\g`):
		group, numbered := p.groupNumber()
		if !numbered {
			return p.fail(start, `\g needs the number or name of a group`)
		}
		return p.refer(Backref, start, group, "")
	case !p.at(`\0`):
		// A number of two digits or more is octal, unless there are that many groups.
		p.pos++
		octal := strings.IndexAny(p.rest(), octalDigits) == 0
		if group := p.number(); group > 0 && (group < 10 || group <= p.groups || !octal) {
			return p.refer(Backref, start, group, "")
		}
		p.pos = start
	}
	return nil
}

// classEscape consumes an escape that stands for a class, if one comes next.
func (p *perlParser) classEscape() (set charset.Set, ok bool) {
	start := p.pos
	if !p.eat(`\`) || p.span("dDhHpPsSvVwW", 1) == "" {
		p.pos = start
		return nil, false
	}
	letter := rune(p.text[start+1])
	switch unicode.ToLower(letter) {
	case 'd':
		set, _ = p.namedClass("digit")
	case 's':
		set, _ = p.namedClass("space")
	case 'w':
		set, _ = p.namedClass("word")
	case 'h':
		set, _ = charset.Perl.Class("blank")
	case 'v':
		set = p.verticalSpace()
	case 'p':
		set = p.property(start)
	}
	if unicode.IsUpper(letter) {
		return p.negate(set), true
	}
	return set.Intersect(p.tree.Encoding.All()), true
}

func (p *perlParser) verticalSpace() charset.Set {
	return charset.Of('\n', '\v', '\f', '\r', 0x85, 0x2028, 0x2029).Intersect(p.tree.Encoding.All())
}

// namedClass returns a POSIX class or one of the two that Perl adds. They hold
// only ASCII, unless the pattern starts with (*UCP).
func (p *perlParser) namedClass(name string) (charset.Set, bool) {
	switch {
	case name == "word":
		return p.tree.Words.Word(), true
	case name == "ascii":
		return charset.Property("ASCII")
	case p.tree.Words == charset.Perl, p.tree.Words == charset.PCRE2: // these stand for properties, which keep their case
		return charset.Perl.Class(name)
	}
	return p.tree.Words.Class(p.className(name))
}

// property consumes the name after \p or \P.
func (p *perlParser) property(start int) charset.Set {
	name, closed := "", false
	if p.eat("{") {
		name, closed = p.until("}")
	} else if p.more() {
		name = string(p.char())
		closed = true
	}
	name, negated := strings.CutPrefix(strings.TrimSpace(name), "^")
	set, known := charset.Property(name)
	set = p.inAnyCase(set)
	switch {
	case !closed:
		p.fail(start, `malformed \p or \P`)
	case !known:
		p.fail(start, "the Unicode property "+strconv.Quote(name)+" is unknown or not supported")
	case negated:
		return p.negate(set)
	}
	return set
}

// charEscape consumes an escape that stands for one character.
func (p *perlParser) charEscape() rune {
	start := p.pos
	p.pos++
	switch {
	case !p.more():
		p.fail(start, "trailing backslash")
		return 0
	case p.eat("x{"), p.tree.Encoding == charset.UTF8 && p.eat("N{U+"):
		return p.bracedCode(start, hexDigits, 16)
	case p.eat("o{"):
		return p.bracedCode(start, octalDigits, 8)
	case p.eat("x"):
		return p.code(start, "0"+p.span(hexDigits, 2), 16)
	case strings.IndexAny(p.rest(), octalDigits) == 0:
		return p.code(start, p.span(octalDigits, 3), 8)
	case p.eat("c"):
		if p.more() && p.text[p.pos] >= ' ' && p.text[p.pos] <= '~' {
			return unicode.ToUpper(p.char()) ^ 0x40
		}
		p.fail(start, `\c must be followed by a printable ASCII character`)
		return 0
	}
	r := p.char()
	if i := strings.IndexRune("abefnrt", r); i >= 0 {
		return rune("\a\b\x1b\f\n\r\t"[i])
	}
	if r <= unicode.MaxASCII && unicode.IsLetter(r) {
		p.fail(start, `the escape \`+string(r)+" is unknown or not allowed here")
	}
	return r
}

func (p *perlParser) bracedCode(start int, digits string, base int) rune {
	number := p.span(digits, len(p.text))
	if number == "" || !p.eat("}") {
		p.fail(start, "a character's number needs digits and a closing brace")
	}
	return p.code(start, number, base)
}

func (p *perlParser) code(start int, number string, base int) rune {
	code, err := strconv.ParseInt(number, base, 32)
	if err != nil || !p.tree.Encoding.All().Has(rune(code)) {
		p.fail(start, "there is no character with this number in the locale")
		return 0
	}
	return rune(code)
}
