package refgrep

import "strings"

// A member is one thing in brackets: a character, which may start or end a range, or a set.
type member struct {
	char rune
	set  charSet
}

// bracket reads what follows a [, with the syntax's own way to read a member.
func (p *parser) bracket(readMember func() member) expr {
	negated := p.accept("^")
	var sets []charSet
	atRange := func() bool { return p.peek("-") && !p.peek("-]") }
	for p.err == nil && (len(sets) == 0 || !p.accept("]")) {
		low := readMember()
		high := low
		if atRange() {
			p.next()
			high = readMember()
			if low.set != nil || high.set != nil || high.char < low.char || atRange() && p.syntax != 'P' {
				return p.fail(errBadPattern)
			}
		}
		switch {
		case low.set != nil:
			sets = append(sets, low.set)
		case low.char < 0:
			sets = append(sets, oneOf(""))
		default:
			sets = append(sets, p.cased(between(low.char, high.char)))
		}
	}
	if negated {
		return char(complement(union(sets...)))
	}
	return char(union(sets...))
}

// namedClass reads what follows a [: in brackets.
func (p *parser) namedClass() member {
	name := p.upTo(":]")
	negated := false
	if p.syntax == 'P' {
		name, negated = strings.CutPrefix(name, "^")
	}
	if p.ignoreCase && (name == "upper" || name == "lower") {
		name = "alpha"
	}
	if classes[name] == nil {
		p.fail(errBadPattern)
		return member{}
	}
	if negated {
		return member{set: complement(p.class(name))}
	}
	return member{set: p.class(name)}
}

// atBareClass reports whether a [ is followed by a name such as :alpha: and a ],
// which is refused as a slip for [[:alpha:]].
func (p *parser) atBareClass() bool {
	inside, _, closed := strings.Cut(string(p.rest), "]")
	if p.syntax != 'P' {
		inside = strings.TrimPrefix(inside, "^")
	}
	name := strings.Trim(inside, ":")
	return closed && name != "" && !strings.ContainsAny(name, "[-") && strings.HasPrefix(inside, ":") && strings.HasSuffix(inside, ":")
}
