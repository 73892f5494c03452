package syntax

import (
	"cmp"
	"strings"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// perlParser reads Perl-compatible regular expressions as PCRE2 does, set up
// as GNU grep sets it up.
type perlParser struct {
	*parser
	perlFlags
	quoted     bool           // between \Q and \E
	lookDepth  int            // the number of look-arounds that are open
	names      map[string]int // the numbers of named groups
	widths     map[int32]int  // of the fixed-width groups so far, for look-behind
	references []reference
}

// perlFlags are the options that (?…) can switch, but for the parser's fold.
type perlFlags struct {
	multiline   bool // m: ^ and $ also match at newlines
	dotAll      bool // s: . also matches a newline
	freeSpacing bool // x: white space and comments are ignored
	ungreedy    bool // U: repeats are lazy unless marked with ?
	noCapture   bool // n: plain parentheses do not capture
}

// A reference is a back-reference. It may come before its group, so it is
// checked at the end.
type reference struct {
	node   *Node
	name   string // if the group is given by name
	offset int
}

const perlSpace = " \t\n\v\f\r"

func parsePerl(base *parser) *Node {
	p := perlParser{parser: base, names: make(map[string]int), widths: make(map[int32]int)}
	if p.tree.Encoding == charset.UTF8 {
		for p.more() {
			offset := p.pos
			if charset.IsStray(p.char()) {
				return p.fail(offset, "Perl syntax needs a pattern in valid UTF-8; to search for bytes, set LC_ALL=C")
			}
		}
		p.pos = 0
		for p.eat("(*UTF)") || p.eat("(*UTF8)") || p.at("(*UCP)") {
			if p.eat("(*UCP)") {
				p.tree.Words = charset.Unicode
			}
		}
	}
	root := p.alternation()
	if p.more() {
		return p.fail(p.pos, "unmatched )")
	}
	for _, ref := range p.references {
		if ref.name != "" {
			ref.node.Group = int32(p.names[ref.name])
		}
		if ref.node.Group < 1 || int(ref.node.Group) > p.groups {
			return p.fail(ref.offset, "invalid back reference: there is no such group")
		}
	}
	return root
}

func (p *perlParser) alternation() *Node { return join(Alternate, p.branches()) }

func (p *perlParser) branches() []*Node {
	branches := []*Node{p.branch()}
	for p.eat("|") {
		branches = append(branches, p.branch())
	}
	return branches
}

func (p *perlParser) branch() *Node {
	var items []*Node
	p.skipIgnored()
	for p.more() && (p.quoted || !p.at("|") && !p.at(")")) {
		group := !p.quoted && p.at("(")
		if item := p.atom(); item != nil {
			if group || item.Op != Assert && item.Op != ResetStart {
				item = p.quantified(item)
			}
			items = append(items, item)
		}
		p.skipIgnored()
	}
	return join(Concat, items)
}

// skipIgnored consumes what matches nothing, and may even stand between an atom
// and its repeat.
func (p *perlParser) skipIgnored() {
	for {
		start := p.pos
		switch {
		case p.quoting():
		case p.quoted:
			return
		case p.eat("(?#"):
			if _, closed := p.until(")"); !closed {
				p.fail(start, "unmatched (?#")
			}
		case p.freeSpacing && p.eat("#"):
			p.until("\n")
		case !p.freeSpacing || p.span(perlSpace, len(p.text)) == "":
			return
		}
	}
}

// quoting consumes a \Q or \E, if one comes next.
func (p *perlParser) quoting() bool {
	switch {
	case p.eat(`\E`):
		p.quoted = false
	case !p.quoted && p.eat(`\Q`):
		p.quoted = true
	default:
		return false
	}
	return true
}

// quantified consumes the repeat operator that follows item, if there is one.
func (p *perlParser) quantified(item *Node) *Node {
	p.skipIgnored()
	offset := p.pos
	least, most, ok := p.repetition()
	if !ok {
		return item
	}
	node := p.repeat(offset, item, least, most)
	p.skipIgnored()
	if !p.quoted && p.eat("+") {
		return parent(Atomic, node)
	}
	node.Lazy = (!p.quoted && p.eat("?")) != p.ungreedy
	return node
}

func (p *perlParser) atRepetition() bool {
	start := p.pos
	_, _, ok := p.repetition()
	p.pos = start
	return ok
}

func (p *perlParser) repetition() (least, most int, ok bool) {
	start := p.pos
	switch {
	case p.quoted:
	case p.eat("*"):
		return 0, Unbounded, true
	case p.eat("+"):
		return 1, Unbounded, true
	case p.eat("?"):
		return 0, 1, true
	case p.eat("{"):
		least = p.number()
		most = least
		if p.eat(",") {
			most = p.number()
		}
		if least >= 0 && p.eat("}") {
			return least, most, true
		}
		p.pos = start // an ordinary brace
	}
	return 0, 0, false
}

// atom consumes one item. It returns nil for one that only switches flags.
func (p *perlParser) atom() *Node {
	switch {
	case p.atRepetition():
		return p.fail(p.pos, "quantifier does not follow a repeatable item")
	case p.quoted:
		return p.plainRun(`\`)
	case p.at("("):
		return p.group()
	case p.at("["):
		return p.bracket()
	case p.at(`\`):
		return p.escape()
	case p.eat("."):
		if p.dotAll {
			return class(p.tree.Encoding.All())
		}
		return class(p.negate(charset.Of('\n')))
	case p.eat("^"):
		if p.multiline {
			return assert(multilineStart)
		}
		return assert(LineStart)
	case p.eat("$"):
		if p.multiline {
			return assert(multilineEnd)
		}
		return assert(LineEnd)
	}
	return p.plainRun(`\.[*^$+?{|()#` + perlSpace)
}

func (p *perlParser) unsupported(offset int, what string) *Node {
	return p.fail(offset, what+" is not supported")
}

// name consumes a group's name and the delimiter after it.
func (p *perlParser) name(closer string) string {
	start := p.pos
	name, closed := p.until(closer)
	word := charset.Unicode.Word()
	valid := closed && name != "" && !strings.Contains(decimalDigits, name[:1]) &&
		!strings.ContainsFunc(name, func(r rune) bool { return r == utf8.RuneError || !word.Has(r) })
	if !valid {
		p.fail(start, "invalid group name")
	}
	return name
}

// backref returns a reference to the group with the given name, or if that is
// empty, the given number.
func (p *perlParser) backref(offset, group int, name string) *Node {
	node := &Node{Op: Backref, Group: int32(cmp.Or(group, p.names[name])), Fold: p.fold}
	p.references = append(p.references, reference{node: node, name: name, offset: offset})
	return node
}
