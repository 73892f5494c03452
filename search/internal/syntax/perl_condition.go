package syntax

import "strings"

// The version of PCRE2 whose patterns these are, for (?(VERSION>=10.30)…).
const pcreMajor, pcreMinor = 10, 42

// conditional consumes the rest of (?(condition)yes|no), from the condition's parenthesis.
func (p *perlParser) conditional(start int) *Node {
	return p.nested(start, ")", func() *Node {
		if p.eat("(DEFINE)") {
			branches := p.branches()
			if len(branches) > 1 {
				return p.fail(start, "a DEFINE group may have only one branch")
			}
			return p.repeat(start, branches[0], 0, 0)
		}
		condition, negated := p.condition()
		branches := append(p.branches(), parent(Concat))
		switch {
		case len(branches) > 3:
			return p.fail(start, "a conditional group may have at most two branches")
		case negated:
			return parent(If, condition, branches[1], branches[0])
		}
		return parent(If, condition, branches[0], branches[1])
	})
}

// condition consumes one with its parentheses, and returns what matches where it holds.
func (p *perlParser) condition() (_ *Node, negated bool) {
	p.skipIgnored()
	if p.eat("(?C") {
		p.callout(p.pos)
	}
	start := p.pos
	switch {
	case p.at("(?"), p.at("(*"):
		if look := p.group(); look != nil && (look.Op == Look || look.Op == NotLook) {
			return look.Subs[0], look.Op == NotLook
		}
	case p.eat("(<"):
		return p.refer(GroupSet, start, 0, p.name(">)")), false
	case p.eat("('"):
		return p.refer(GroupSet, start, 0, p.name("')")), false
	case p.eat("(R&"):
		return p.refer(InCall, start, 0, p.name(")")), false
	case p.eat("(VERSION>="):
		return parent(Concat), p.version(start) > 0
	case p.eat("(VERSION="):
		return parent(Concat), p.version(start) != 0
	case p.eat("("):
		return p.referUpTo(GroupSet, start, ")"), false
	}
	return p.fail(start, "a condition must be a group's number or name, or a look-around"), false
}

// version consumes one such as 10.4 and a parenthesis, and returns by how much it is later than ours.
func (p *perlParser) version(start int) int {
	major, minor := p.number(), 0
	if p.eat(".") {
		digits := p.span(decimalDigits, 2) + "00"
		minor = 10*strings.IndexByte(decimalDigits, digits[0]) + strings.IndexByte(decimalDigits, digits[1])
	}
	if major < 0 || !p.eat(")") {
		p.fail(start, "invalid version number in a condition")
	}
	return 100*(major-pcreMajor) + minor - pcreMinor
}
