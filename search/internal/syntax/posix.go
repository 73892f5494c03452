package syntax

import (
	"strings"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// posixParser reads basic and extended regular expressions with GNU's
// extensions. The two differ in which operators take a backslash, and in where
// an operator with nothing to work on is an ordinary character.
type posixParser struct {
	*parser
	extended    bool
	equivalents bool
	dot         charset.Set
	closed      uint16 // bit g: group g has ended, on the way to here
}

func parsePOSIX(p *parser, opts Options) *Node {
	posix := posixParser{parser: p, extended: opts.Language == Extended, equivalents: opts.Equivalents}
	posix.dot = p.tree.Encoding.All()
	if opts.Multiline && !p.eat("(?s)") {
		posix.dot = p.negate(charset.Of('\n'))
	}
	return posix.alternation()
}

// op returns the language's spelling of an operator, given in basic syntax.
func (p *posixParser) op(basic string) string {
	if p.extended {
		return basic[1:]
	}
	return basic
}

func (p *posixParser) alternation() *Node {
	var branches []*Node
	before, after := p.closed, p.closed
	for {
		p.closed = before // a branch cannot refer to the groups of another
		branches = append(branches, p.branch())
		after |= p.closed
		if !p.eat(p.op(`\|`)) {
			p.closed = after
			return join(Alternate, branches)
		}
	}
}

func (p *posixParser) atBranchEnd() bool {
	return !p.more() || p.at(p.op(`\|`)) || p.depth > 0 && p.at(p.op(`\)`))
}

func (p *posixParser) branch() *Node {
	var items []*Node
	bare := true // only assertions so far: a repeat has nothing to work on
	for !p.atBranchEnd() {
		offset := p.pos
		if p.extended || !bare {
			if least, most, ok := p.repetition(); ok {
				if bare {
					p.warnOfBareRepeat(p.text[offset:p.pos])
				}
				if p.tree.Multiline && p.extended && most == Unbounded && p.at("?") {
					p.tree.Warnings = append(p.tree.Warnings, p.text[offset:p.pos]+"? is lazy only in Perl's syntax")
				}
				if n := len(items); n > 0 {
					items[n-1] = p.repeat(offset, items[n-1], least, most)
				}
				continue
			}
		}
		item := p.atom(len(items) == 0 || p.tree.Multiline && items[len(items)-1].Text == "\n")
		items = append(items, item)
		bare = bare && item.Op == Assert
	}
	return join(Concat, items)
}

func (p *posixParser) warnOfBareRepeat(operator string) {
	if strings.HasPrefix(operator, "{") {
		operator = "{...}"
	}
	p.tree.Warnings = append(p.tree.Warnings, operator+" at start of expression")
}

// repetition consumes a repeat operator, if one comes next.
func (p *posixParser) repetition() (least, most int, ok bool) {
	switch {
	case p.eat("*"):
		return 0, Unbounded, true
	case p.eat(p.op(`\+`)):
		return 1, Unbounded, true
	case p.eat(p.op(`\?`)):
		return 0, 1, true
	case p.at(p.op(`\{`)):
		return p.interval()
	}
	return 0, 0, false
}

// interval consumes {n}, {n,}, {,m} or {n,m}. In extended syntax, a brace that
// does not even look like one of them is left to be an ordinary character.
func (p *posixParser) interval() (least, most int, ok bool) {
	start := p.pos
	p.eat(p.op(`\{`))
	least = p.number()
	most = least
	comma := p.eat(",")
	if comma {
		least = max(least, 0)
		most = p.number()
	}
	closer := p.op(`\}`)
	switch {
	case least >= 0 && p.eat(closer):
		return least, most, true
	case p.extended && !p.at(closer) && !p.at(","):
		p.pos = start
		return 0, 0, false
	case strings.Contains(p.rest(), closer):
		p.fail(start, "invalid content of "+p.op(`\{`)+closer)
	default:
		p.fail(start, "unmatched "+p.op(`\{`))
	}
	return 0, 0, true
}

// atom consumes what a repeat can follow. In basic syntax, ^ is an anchor only
// as the first item of a branch, and $ only as the last, or next to a \n.
func (p *posixParser) atom(first bool) *Node {
	start := p.pos
	lineStart, lineEnd := p.tree.LineEdges()
	switch {
	case p.eat(p.op(`\(`)):
		node := p.capture(start, p.op(`\)`), p.alternation)
		p.closed |= 1 << node.Group
		return node
	case p.eat("."):
		return class(p.dot)
	case p.at("["):
		return p.bracket()
	case (p.extended || first) && p.eat("^"):
		return assert(lineStart)
	case p.eat("$"):
		if p.extended || p.atBranchEnd() || p.tree.Multiline && p.at(`\n`) {
			return assert(lineEnd)
		}
		return p.literal("$")
	case p.atControl():
		return p.literal(string(p.control()))
	case p.at(`\`):
		return p.escape()
	case p.extended:
		return p.plainRun(`\.[*^$+?{|()`)
	}
	return p.plainRun(`\.[*$`)
}

// atControl reports whether \n, \r or \t comes next, where those stand for control characters.
func (p *posixParser) atControl() bool {
	return p.tree.Multiline && (p.at(`\n`) || p.at(`\r`) || p.at(`\t`))
}

// control consumes one of those.
func (p *posixParser) control() rune {
	p.pos++
	switch p.char() {
	case 'r':
		return '\r'
	case 't':
		return '\t'
	}
	return '\n'
}

func (p *posixParser) escape() *Node {
	start := p.pos
	p.pos++
	if !p.more() {
		return p.fail(start, "trailing backslash")
	}
	switch r := p.char(); r {
	case '1', '2', '3', '4', '5', '6', '7', '8', '9':
		if p.closed>>(r-'0')&1 == 0 {
			return p.fail(start, "invalid back reference: no such group ends before it")
		}
		return &Node{Op: Backref, Group: r - '0', Fold: p.fold}
	case '<':
		return assert(wordStart)
	case '>':
		return assert(wordEnd)
	case 'b':
		return assert(wordBoundary)
	case 'B':
		return assert(notWordBoundary)
	case '`':
		return assert(LineStart)
	case '\'':
		return assert(LineEnd)
	case 'w':
		return class(p.tree.Words.Word())
	case 'W':
		return class(p.negate(p.tree.Words.Word()))
	case 's', 'S':
		space, _ := p.tree.Words.Class("space")
		if r == 'S' {
			space = p.negate(space)
		}
		return class(space)
	case ')':
		if !p.extended {
			return p.fail(start, `unmatched \)`)
		}
	}
	return p.literal(p.text[start+1 : p.pos])
}
