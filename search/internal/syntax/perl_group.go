package syntax

import (
	"slices"
	"strings"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// group consumes whatever starts with a parenthesis. It returns nil for (?i)
// and its like, whose flags hold to the end of the enclosing group.
func (p *perlParser) group() *Node {
	start := p.pos
	outerFlags, outerFold := p.perlFlags, p.fold
	node := p.openGroup(start)
	if node != nil {
		p.perlFlags = outerFlags
		p.fold = outerFold
	}
	return node
}

func (p *perlParser) openGroup(start int) *Node {
	switch {
	case p.eatAny("(?=", "(*pla:", "(*positive_lookahead:"):
		return p.look(start, Look, p.alternation)
	case p.eatAny("(?!", "(*nla:", "(*negative_lookahead:"):
		return p.look(start, NotLook, p.alternation)
	case p.eatAny("(?<=", "(*plb:", "(*positive_lookbehind:"):
		return p.look(start, Look, p.behind)
	case p.eatAny("(?<!", "(*nlb:", "(*negative_lookbehind:"):
		return p.look(start, NotLook, p.behind)
	case p.eatAny("(?>", "(*atomic:"):
		return parent(Atomic, p.nested(start, ")", p.alternation))
	case p.eatAny("(?*", "(?<*", "(*napla:", "(*naplb:", "(*non_atomic_"):
		return p.unsupported(start, "non-atomic look-around")
	case p.eatAny("(*sr:", "(*asr:", "(*script_run:", "(*atomic_script_run:"):
		return p.unsupported(start, "a script run")
	case p.eat("(*"):
		return p.verb(start)
	case p.eat("(?"):
		return p.extendedGroup(start)
	}
	p.eat("(")
	if p.noCapture {
		return p.plainGroup(start)
	}
	return p.captureGroup(start)
}

func (p *perlParser) eatAny(prefixes ...string) bool { return slices.ContainsFunc(prefixes, p.eat) }

// extendedGroup consumes the rest of what starts with (? and is no look-around.
func (p *perlParser) extendedGroup(start int) *Node {
	switch {
	case p.eat("P="):
		return p.refer(Backref, start, 0, p.name(")"))
	case p.eatAny("<", "P<"):
		return p.namedGroup(start, p.name(">"))
	case p.eat("'"):
		return p.namedGroup(start, p.name("'"))
	case p.eat("R)"):
		return p.refer(Call, start, 0, "")
	case p.eatAny("&", "P>"):
		return p.refer(Call, start, 0, p.name(")"))
	case strings.IndexAny(strings.TrimLeft(p.rest(), "+-"), decimalDigits) == 0:
		return p.referUpTo(Call, start, ")")
	case p.at("("):
		return p.conditional(start)
	case p.eat("|"):
		return parent(Concat, p.nested(start, ")", p.branchReset))
	case p.eat("C"):
		p.callout(start)
		return parent(Concat)
	}
	return p.flagGroup(start)
}

// plainGroup consumes the inside of a group that only groups. A verb in it can be repeated.
func (p *perlParser) plainGroup(start int) *Node {
	inside := p.nested(start, ")", p.alternation)
	if inside.Op == Control {
		return parent(Concat, inside)
	}
	return inside
}

func (p *perlParser) namedGroup(start int, name string) *Node {
	if p.links.addName(name, int32(p.groups+1)) && !p.sameNames {
		return p.fail(start, "two groups have the same name; (?J) allows that")
	}
	p.tree.Named = append(p.tree.Named, NamedGroup{name, p.groups + 1, p.index})
	return p.captureGroup(start)
}

func (p *perlParser) captureGroup(start int) *Node {
	node := p.capture(start, ")", p.alternation)
	p.links.addGroup(node)
	return node
}

// branchReset reads alternatives that each number their groups from the same start.
func (p *perlParser) branchReset() *Node {
	var branches []*Node
	before, most := p.groups, p.groups
	for more := true; more; more = p.eat("|") {
		p.groups = before
		branches = append(branches, p.branch())
		most = max(most, p.groups)
	}
	p.groups = most
	return join(Alternate, branches)
}

// callout consumes the rest of (?C1) or (?C"text"). As in GNU grep, there is nothing to call.
func (p *perlParser) callout(start int) {
	if closer := p.span("`'\"^%#${", 1); closer != "" {
		closer = strings.Replace(closer, "{", "}", 1)
		for more := true; more; more = p.eat(closer) { // it is doubled within the text
			p.until(closer)
		}
	} else {
		p.number()
	}
	if !p.eat(")") {
		p.fail(start, "unmatched (?C")
	}
}

func (p *perlParser) look(start int, op Op, inside func() *Node) *Node {
	p.lookDepth++
	defer func() { p.lookDepth-- }()
	return parent(op, p.nested(start, ")", inside))
}

// behind reads the inside of a look-behind as a look-ahead in which each branch
// first moves back by its own length.
func (p *perlParser) behind() *Node {
	start := p.pos
	branches := p.branches()
	for i, branch := range branches {
		branches[i] = parent(Concat, &Node{Op: Retreat}, branch)
		p.links.behinds = append(p.links.behinds, behind{way: branches[i], offset: start})
	}
	return join(Alternate, branches)
}

// flagGroup consumes the rest of (?flags) or (?flags:…).
func (p *perlParser) flagGroup(start int) *Node {
	if p.eat("^") {
		p.perlFlags = perlFlags{ungreedy: p.ungreedy, sameNames: p.sameNames}
		p.fold = charset.NoFold
	}
	for on := true; p.more(); {
		offset := p.pos
		switch flag := p.char(); {
		case flag == ')':
			return nil
		case flag == ':':
			return p.plainGroup(start)
		case flag == '-' && on:
			on = false
		case !p.setFlag(flag, on):
			return p.fail(offset, "unrecognized character after (?")
		}
	}
	return p.fail(start, "unmatched (")
}

func (p *perlParser) setFlag(flag rune, on bool) (known bool) {
	switch flag {
	case 'i':
		p.fold = charset.NoFold
		if on {
			p.fold = p.tree.folding()
		}
	case 'm':
		p.multiline = on
	case 's':
		p.dotAll = on
	case 'x':
		p.freeSpacing = on
		p.freeClasses = p.span("x", len(p.text)) != "" && on
	case 'J':
		p.sameNames = on
	case 'U':
		p.ungreedy = on
	case 'n':
		p.noCapture = on
	default:
		return false
	}
	return true
}
