package refgrep

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A perlParser reads a part of the syntax of PCRE2 10.42.
type perlParser struct {
	*parser
	dotAll       bool
	highestGroup int // that a back-reference names
}

func parsePerl(shared *parser) expr {
	p := perlParser{parser: shared}
	if slices.Min(append([]rune{0}, p.rest...)) < 0 {
		return p.fail(errBadPattern)
	}
	root := p.alternatives()
	if !p.done() || p.highestGroup > p.groups {
		return p.fail(errBadPattern)
	}
	return root
}

func (p *perlParser) alternatives() expr {
	branches := []expr{p.branch()}
	for p.accept("|") {
		branches = append(branches, p.branch())
	}
	return either(branches...)
}

func (p *perlParser) branch() expr {
	var parts []expr
	for !p.done() && !p.peek("|") && !p.peek(")") {
		if _, ok := p.count(); ok {
			return p.fail(errBadPattern)
		}
		if p.accept(`\Q`) {
			parts = append(parts, p.quoted()...)
			continue
		}
		part := p.anchorOrFlag()
		if part == nil {
			part = p.repeated(p.atom())
		}
		parts = append(parts, part)
	}
	return sequence(parts...)
}

// quoted reads what follows \Q. A repeat after the \E takes the last character.
func (p *perlParser) quoted() (chars []expr) {
	for !p.done() && !p.accept(`\E`) {
		chars = append(chars, p.literal(p.next()))
	}
	if last := len(chars) - 1; last >= 0 {
		chars[last] = p.repeated(chars[last])
	}
	return chars
}

func (p *perlParser) repeated(body expr) expr {
	n, ok := p.count()
	if !ok {
		return body
	}
	if p.accept("+") {
		return atomic(repeat(body, n))
	}
	n.lazy = p.accept("?")
	return repeat(body, n)
}

func (p *perlParser) count() (count, bool) {
	switch {
	case p.accept("*"):
		return count{most: unbounded}, true
	case p.accept("+"):
		return count{least: 1, most: unbounded}, true
	case p.accept("?"):
		return count{most: 1}, true
	case !p.peek("{") || p.peek("{,"):
		return count{}, false
	}
	inside, _, closed := strings.Cut(string(p.rest[1:]), "}")
	n, ok := interval(inside)
	if !closed || !ok {
		return count{}, false
	}
	p.upTo("}")
	if !n.valid() {
		p.fail(errBadPattern)
	}
	return n, true
}

// anchorOrFlag reads what cannot be repeated. It returns nil if something else comes next.
func (p *perlParser) anchorOrFlag() expr {
	switch {
	case p.accept("^"):
		return lineStart
	case p.accept("$"), p.accept(`\z`):
		return lineEnd
	case p.accept(`\b`):
		return wordEdge(p.word())
	case p.accept(`\B`):
		return not(wordEdge(p.word()))
	case p.accept(`\K`):
		return resetStart
	case p.accept("(?i)"):
		p.ignoreCase = true
	case p.accept("(?-i)"):
		p.ignoreCase = false
	case p.accept("(?s)"):
		p.dotAll = true
	default:
		return nil
	}
	return sequence()
}

func (p *perlParser) atom() expr {
	switch {
	case p.accept("("):
		return p.group()
	case p.dotAll && p.accept("."):
		return char(complement(oneOf("")))
	case p.peek(`\N{,`):
		return p.fail(errBadPattern) // this is no repeat, so it is read as \N{name}
	case p.accept("."), p.accept(`\N`):
		return char(complement(oneOf("\n")))
	case p.accept("["):
		if p.atBareClass() {
			return p.fail(errBadPattern)
		}
		return p.bracket(p.member)
	case !p.accept(`\`):
		return p.literal(p.next())
	}
	if group, ok := p.groupNumber(); ok {
		return p.backReference(group)
	}
	escaped := p.escape()
	if escaped.set != nil {
		return char(escaped.set)
	}
	return p.literal(escaped.char)
}

// groupNumber reads the digit of a back-reference. More digits are an octal number.
func (p *perlParser) groupNumber() (int, bool) {
	if p.done() || !between('1', '9')(p.rest[0]) || len(p.rest) > 1 && between('0', '9')(p.rest[1]) {
		return 0, false
	}
	group := int(p.next() - '0')
	p.highestGroup = max(p.highestGroup, group)
	return group, true
}

func (p *perlParser) group() expr {
	ignoreCase := p.ignoreCase
	dotAll := p.dotAll
	body := p.groupBody()
	p.ignoreCase = ignoreCase
	p.dotAll = dotAll
	if !p.accept(")") {
		return p.fail(errBadPattern)
	}
	return body
}

func (p *perlParser) groupBody() expr {
	switch {
	case p.accept("?:"):
		return p.alternatives()
	case p.accept("?i:"):
		p.ignoreCase = true
		return p.alternatives()
	case p.accept("?>"):
		return atomic(p.alternatives())
	case p.accept("?="):
		return lookAhead(p.alternatives())
	case p.accept("?!"):
		return not(p.alternatives())
	case p.accept("?<="):
		return lookBehind(p.fixedLength())
	case p.accept("?<!"):
		return not(lookBehind(p.fixedLength()))
	case p.peek("?"), p.peek("*"):
		return p.fail(ErrUnsupported)
	}
	group := p.newGroup()
	return capture(group, p.alternatives())
}

// fixedLength reads the inside of a look-behind. It does not work out the length
// of a back-reference, on which it depends whether the pattern is valid.
func (p *perlParser) fixedLength() expr {
	outside := p.highestGroup
	p.highestGroup = 0
	body := p.alternatives()
	if p.highestGroup > 0 {
		return p.fail(ErrUnsupported)
	}
	p.highestGroup = outside
	return body
}

func (p *perlParser) member() member {
	switch {
	case p.peek("[:") && strings.Contains(string(p.rest[2:]), ":]"):
		p.accept("[:")
		return p.namedClass()
	case p.accept(`\b`):
		return member{char: '\b'}
	case p.accept(`\`):
		return p.escape()
	}
	return member{char: p.next()}
}

// escape reads a character or a class after a backslash.
func (p *perlParser) escape() member {
	if !p.done() && between('0', '7')(p.rest[0]) {
		return member{char: p.number(8, 3)}
	}
	sets := map[rune]charSet{'d': p.class("digit"), 's': p.class("space"), 'w': p.word(), 'h': oneOf(" \t\u00a0")}
	c := p.next()
	switch c {
	case 'd', 's', 'w', 'h':
		return member{set: sets[c]}
	case 'D', 'S', 'W', 'H':
		return member{set: complement(sets[unicode.ToLower(c)])}
	case 'p':
		return member{set: p.property()}
	case 'P':
		return member{set: complement(p.property())}
	case 'a':
		return member{char: '\a'}
	case 't':
		return member{char: '\t'}
	case 'x':
		if !p.accept("{") {
			return member{char: p.number(16, 2)}
		}
		c = p.number(16, 6)
		if !p.accept("}") {
			p.fail(errBadPattern)
		}
	default:
		if p.class("alnum")(c) {
			p.fail(ErrUnsupported)
		}
	}
	return member{char: c}
}

func (p *perlParser) number(base, maxDigits int) (n rune) {
	for ; maxDigits > 0 && !p.done(); maxDigits-- {
		digit, err := strconv.ParseInt(string(p.rest[0]), base, 8)
		if err != nil {
			break
		}
		p.next()
		n = n*rune(base) + rune(digit)
	}
	return n
}

func (p *perlParser) property() charSet {
	name := string(p.next())
	if name == "{" {
		name = p.upTo("}")
	}
	table := unicode.Categories[name]
	if table == nil {
		table = unicode.Scripts[name]
	}
	if table == nil {
		p.fail(ErrUnsupported)
	}
	return func(c rune) bool { return c >= 0 && unicode.Is(table, c) }
}
