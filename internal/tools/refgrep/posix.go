package refgrep

import (
	"slices"
	"strings"
	"unicode"
)

// A posixParser reads basic and extended regular expressions.
type posixParser struct {
	*parser
	slash  string // what comes before ( ) { } | + ? to make them operators
	depth  int
	closed []int // the groups that a back-reference may name here
}

func parsePOSIX(shared *parser) expr {
	p := posixParser{parser: shared}
	if p.syntax == 'G' {
		p.slash = `\`
	}
	return p.alternatives()
}

func (p *posixParser) alternatives() expr {
	outside := slices.Clone(p.closed)
	branches := []expr{p.branch()}
	for p.accept(p.slash + "|") {
		earlier := p.closed
		p.closed = slices.Clone(outside)
		branches = append(branches, p.branch())
		p.closed = append(p.closed, earlier...)
	}
	return either(branches...)
}

func (p *posixParser) branchEnds() bool {
	return p.done() || p.peek(p.slash+"|") || p.depth > 0 && p.peek(p.slash+")")
}

// branch lets a repeat at its start repeat the empty string in extended syntax.
// In basic syntax such a repeat is ordinary, also after anchors.
func (p *posixParser) branch() expr {
	parts := []expr{sequence()}
	mayRepeat := p.syntax == 'E'
	for !p.branchEnds() {
		if mayRepeat {
			if n, ok := p.count(); ok {
				parts[len(parts)-1] = repeat(parts[len(parts)-1], n)
				continue
			}
		}
		part := p.anchor(len(parts) == 1)
		if part == nil {
			part = p.atom()
			mayRepeat = true
		}
		parts = append(parts, part)
	}
	return sequence(parts...)
}

func (p *posixParser) count() (count, bool) {
	switch {
	case p.accept("*"):
		return count{most: unbounded}, true
	case p.accept(p.slash + "+"):
		return count{least: 1, most: unbounded}, true
	case p.accept(p.slash + "?"):
		return count{most: 1}, true
	case !p.peek(p.slash + "{"):
		return count{}, false
	}
	inside, _, closed := strings.Cut(string(p.rest[len(p.slash)+1:]), p.slash+"}")
	n, ok := interval(inside)
	switch {
	case closed && ok && n.valid():
		p.upTo("}")
		return n, true
	case p.syntax == 'G' || closed && (ok || inside == ""):
		p.fail(errBadPattern)
	case strings.Count(inside, ",") > 1:
		p.fail(ErrUnsupported)
	}
	return count{}, false
}

// anchor returns nil if none comes next.
func (p *posixParser) anchor(first bool) expr {
	// GNU's word anchors read a byte that is not UTF-8 as Latin-1.
	word := union(p.word(), func(c rune) bool { return c < 0 && unicode.IsLetter(-c) })
	switch {
	case (first || p.syntax == 'E') && p.accept("^"), p.accept("\\`"):
		return lineStart
	case p.accept(`\'`):
		return lineEnd
	case p.accept(`\<`):
		return wordStart(word)
	case p.accept(`\>`):
		return wordEnd(word)
	case p.accept(`\b`):
		return wordEdge(word)
	case p.accept(`\B`):
		return not(wordEdge(word))
	}
	return nil
}

func (p *posixParser) atom() expr {
	switch {
	case p.accept(p.slash + "("):
		return p.group()
	case p.syntax == 'G' && p.accept(`\)`):
		return p.fail(errBadPattern)
	case p.accept("$"):
		if p.syntax == 'E' || p.branchEnds() {
			return lineEnd
		}
		return p.literal('$')
	case p.accept("."):
		return char(complement(oneOf("")))
	case p.accept("["):
		if p.atBareClass() {
			return p.fail(errBadPattern)
		}
		return p.bracket(p.member)
	case p.accept(`\`):
		return p.escape(p.next())
	}
	return p.literal(p.next())
}

func (p *posixParser) group() expr {
	group := p.newGroup()
	p.depth++
	body := p.alternatives()
	p.depth--
	if !p.accept(p.slash + ")") {
		return p.fail(errBadPattern)
	}
	p.closed = append(p.closed, group)
	return capture(group, body)
}

func (p *posixParser) escape(c rune) expr {
	switch {
	case '1' <= c && c <= '9':
		if !slices.Contains(p.closed, int(c-'0')) {
			return p.fail(errBadPattern)
		}
		return p.backReference(int(c - '0'))
	case c == 'w':
		return char(p.word())
	case c == 'W':
		return char(complement(p.word()))
	case c == 's':
		return char(p.class("space"))
	case c == 'S':
		return char(complement(p.class("space")))
	}
	return p.literal(c)
}

func (p *posixParser) member() member {
	switch {
	case p.accept("[:"):
		return p.namedClass()
	case p.accept("[."):
		return member{char: p.single(".]")}
	case p.accept("[="):
		c := p.single("=]")
		return member{set: p.cased(between(c, c))}
	}
	return member{char: p.next()}
}

// single reads the one character of [.a.] or [=a=].
func (p *posixParser) single(closer string) rune {
	c := p.next()
	if !p.accept(closer) {
		p.fail(errBadPattern)
	}
	return c
}
