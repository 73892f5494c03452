package syntax

import (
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
	case p.eat("(?="):
		return p.look(start, Look, p.alternation)
	case p.eat("(?!"):
		return p.look(start, NotLook, p.alternation)
	case p.eat("(?<="):
		return p.look(start, Look, p.behind)
	case p.eat("(?<!"):
		return p.look(start, NotLook, p.behind)
	case p.eat("(?>"):
		return parent(Atomic, p.nested(start, ")", p.alternation))
	case p.eat("(?P="):
		return p.backref(start, 0, p.name(")"))
	case p.eat("(?<"), p.eat("(?P<"):
		return p.namedGroup(start, p.name(">"))
	case p.eat("(?'"):
		return p.namedGroup(start, p.name("'"))
	case p.eat("(*FAIL)"), p.eat("(*F)"):
		return class(nil)
	case p.eat("(*"):
		if verb, _ := p.until(")"); verb != "" {
			return p.unsupported(start, "the verb (*"+verb+")")
		}
		return p.fail(start+1, "quantifier does not follow a repeatable item")
	case p.eat("(?"):
		return p.flagGroup(start)
	}
	p.eat("(")
	if p.noCapture {
		return p.nested(start, ")", p.alternation)
	}
	return p.captureGroup(start)
}

func (p *perlParser) namedGroup(start int, name string) *Node {
	if p.names[name] != 0 {
		return p.fail(start, "two groups have the same name")
	}
	p.names[name] = p.groups + 1
	return p.captureGroup(start)
}

func (p *perlParser) captureGroup(start int) *Node {
	node := p.capture(start, ")", p.alternation)
	if chars, fixed := node.width(p.tree.Encoding, p.widths); fixed {
		p.widths[node.Group] = chars
	}
	return node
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
		chars, fixed := branch.width(p.tree.Encoding, p.widths)
		if !fixed {
			return p.fail(start, `lookbehind is not of fixed length; \K may do the same job`)
		}
		branches[i] = parent(Concat, &Node{Op: Retreat, Min: int32(chars)}, branch)
	}
	return join(Alternate, branches)
}

// flagGroup consumes the rest of (?flags) or (?flags:…).
func (p *perlParser) flagGroup(start int) *Node {
	switch rest := strings.TrimPrefix(p.rest(), "-"); {
	case p.at("("):
		return p.unsupported(start, "the conditional group (?(…)…)")
	case p.at("|"):
		return p.unsupported(start, "the branch reset group (?|…)")
	case p.at("C"):
		return p.unsupported(start, "the callout (?C…)")
	case p.at("*"):
		return p.unsupported(start, "non-atomic look-around")
	case p.at("P>"), strings.IndexAny(rest, "R&+"+decimalDigits) == 0:
		return p.unsupported(start, "recursion into a group")
	}
	if p.eat("^") {
		p.perlFlags = perlFlags{ungreedy: p.ungreedy}
		p.fold = charset.NoFold
	}
	for on := true; p.more(); {
		offset := p.pos
		switch flag := p.char(); {
		case flag == ')':
			return nil
		case flag == ':':
			return p.nested(start, ")", p.alternation)
		case flag == '-' && on:
			on = false
		case flag == 'J', flag == 'x' && p.at("x"):
			return p.unsupported(offset, "the flag "+p.text[offset:p.pos]+p.span("x", 1))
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
	case 'U':
		p.ungreedy = on
	case 'n':
		p.noCapture = on
	default:
		return false
	}
	return true
}
