package refgrep

import (
	"errors"
	"slices"
	"strconv"
	"strings"
)

// ErrUnsupported means that this package does not know the answer.
var ErrUnsupported = errors.New("the reference does not support this")

var errBadPattern = errors.New("the pattern is not valid")

// A parser has what the syntaxes share.
type parser struct {
	dialect
	rest       []rune
	ignoreCase bool
	groups     int // opened so far
	err        error
}

// compile makes one matcher of all the patterns.
func compile(o *options) (matcher, error) {
	if o.syntax == 'P' && len(o.patterns) > 1 {
		return matcher{}, ErrUnsupported
	}
	var patterns []expr
	for _, pattern := range o.patterns {
		p := &parser{dialect: o.dialect, rest: decode(pattern, o.isUTF8).chars, ignoreCase: o.ignoreCase}
		patterns = append(patterns, p.parse())
		if p.err != nil {
			return matcher{}, p.err
		}
	}
	root := either(patterns...)
	switch {
	case o.has("-x"):
		root = sequence(lineStart, root, lineEnd)
	case o.has("-w"):
		root = sequence(not(after(o.word())), root, not(before(o.word())))
	}
	return matcher{o.dialect, root}, nil
}

func (p *parser) parse() expr {
	// Whether such a byte matches inside a character depends on the rest of the pattern.
	if slices.ContainsFunc(p.rest, between(-0xf4, -0x80)) {
		return p.fail(ErrUnsupported)
	}
	switch p.syntax {
	case 'F':
		var chars []expr
		for _, c := range p.rest {
			chars = append(chars, p.literal(c))
		}
		return sequence(chars...)
	case 'P':
		return parsePerl(p)
	}
	return parsePOSIX(p)
}

// fail keeps the first error, and drops the rest of the pattern so that all loops end.
func (p *parser) fail(err error) expr {
	if p.err == nil {
		p.err = err
	}
	p.rest = nil
	return sequence()
}

func (p *parser) done() bool { return len(p.rest) == 0 }

func (p *parser) peek(ascii string) bool {
	return len(p.rest) >= len(ascii) && string(p.rest[:len(ascii)]) == ascii
}

func (p *parser) accept(ascii string) bool {
	if !p.peek(ascii) {
		return false
	}
	p.rest = p.rest[len(ascii):]
	return true
}

func (p *parser) next() rune {
	if p.done() {
		p.fail(errBadPattern)
		return 0
	}
	c := p.rest[0]
	p.rest = p.rest[1:]
	return c
}

// upTo returns the text before a closer, and skips both.
func (p *parser) upTo(closer string) string {
	var inside []rune
	for p.err == nil && !p.accept(closer) {
		inside = append(inside, p.next())
	}
	return string(inside)
}

func (p *parser) cased(set charSet) charSet {
	if p.ignoreCase {
		return p.ignoringCase(set)
	}
	return set
}

func (p *parser) literal(c rune) expr { return char(p.cased(between(c, c))) }

func (p *parser) backReference(group int) expr {
	here := *p // the case flag may change later in the pattern
	return backReference(group, here.literal)
}

// newGroup returns the number of a group that opens.
func (p *parser) newGroup() int {
	p.groups++
	if p.groups > 9 {
		return 0 // nothing can refer to it
	}
	return p.groups
}

// interval reads the inside of {n}, {n,}, {,m} or {n,m}.
func interval(inside string) (n count, ok bool) {
	low, high, hasComma := strings.Cut(inside, ",")
	if inside == "" || strings.Trim(low+high, "0123456789") != "" {
		return n, false
	}
	n.least, _ = strconv.Atoi(low)
	n.most, _ = strconv.Atoi(high)
	switch {
	case !hasComma:
		n.most = n.least
	case high == "":
		n.most = unbounded
	}
	return n, true
}

func (n count) valid() bool {
	return max(n.least, n.most) <= 32767 && (n.most == unbounded || n.least <= n.most)
}
