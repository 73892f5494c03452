package syntax

import "strings"

// bracket consumes a Perl character class, in which escapes keep their meaning.
func (p *perlParser) bracket() *Node {
	start := p.pos
	switch {
	case p.eat("[[:<:]]"):
		return assert(wordStart)
	case p.eat("[[:>:]]"):
		return assert(wordEnd)
	case p.atPOSIXName():
		return p.fail(start, "character class syntax is [[:space:]], not [:space:]")
	}
	p.eat("[")
	p.skipQuoting()
	negated := !p.quoted && p.eat("^")
	var b bracket
	for first := true; ; first = false {
		p.skipQuoting()
		if !p.more() {
			return p.fail(start, "unmatched [")
		}
		if !first && !p.quoted && p.eat("]") {
			return p.finish(&b, negated)
		}
		offset := p.pos
		lo := p.element(&b)
		hi := lo
		if lo != noChar { // after a class, only a dash that follows at once is taken for a range
			p.skipQuoting()
		}
		if !p.quoted && p.atRangeDash() {
			p.pos++
			p.skipQuoting()
			if !p.more() || !p.quoted && p.at("]") {
				b.add('-', '-')
			} else {
				hi = p.element(&b)
			}
			if lo == noChar || hi < lo {
				return p.fail(offset, "invalid range in character class")
			}
		}
		if lo != noChar {
			b.add(lo, hi)
		}
	}
}

// skipQuoting consumes what stands for nothing in a class.
func (p *perlParser) skipQuoting() {
	for p.quoting() || p.freeClasses && !p.quoted && p.span(" \t", 1) != "" {
		continue
	}
}

// atPOSIXName reports whether [:name:], [.name.] or [=name=] comes next.
func (p *perlParser) atPOSIXName() bool {
	if !p.at("[:") && !p.at("[.") && !p.at("[=") {
		return false
	}
	inside, _, closed := strings.Cut(p.rest()[2:], "]")
	return closed && strings.HasSuffix(inside, p.rest()[1:2]) && !strings.Contains(inside, p.rest()[:2])
}

// element consumes a character and returns it, or consumes a class, adds it to
// b and returns noChar.
func (p *perlParser) element(b *bracket) rune {
	start := p.pos
	switch {
	case p.quoted:
	case p.atPOSIXName():
		if !p.eat("[:") {
			p.unsupported(start, "a POSIX collating element in Perl syntax")
			return noChar
		}
		negated := p.eat("^")
		name, _ := p.until(":]")
		set, known := p.namedClass(name)
		if !known {
			p.fail(start, "invalid character class name")
		}
		if negated {
			set = p.negate(set)
		}
		b.named = append(b.named, set...)
		return noChar
	case p.eat(`\g`):
		return 'g'
	case p.at(`\`):
		set, ok := p.classEscape()
		if !ok {
			return p.charEscape()
		}
		b.named = append(b.named, set...)
		return noChar
	}
	return p.char()
}
