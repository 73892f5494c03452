package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// perlParser reads Perl-compatible regular expressions as PCRE2 does, set up
// as GNU grep sets it up, or for [PCRE2], as ripgrep does.
type perlParser struct {
	*parser
	perlFlags
	options   perlOptions
	quoted    bool // between \Q and \E
	lookDepth int  // the number of look-arounds that are open
	links     linker
	crlf      bool // whether a CR ends a line too
}

// perlFlags are the options that (?…) can switch, but for the parser's fold.
type perlFlags struct {
	multiline   bool // m: ^ and $ also match at newlines
	dotAll      bool // s: . also matches a newline
	freeSpacing bool // x: white space and comments are ignored
	freeClasses bool // xx: so are blanks in a class
	sameNames   bool // J: several groups may have one name
	ungreedy    bool // U: repeats are lazy unless marked with ?
	noCapture   bool // n: plain parentheses do not capture
}

const perlSpace = " \t\n\v\f\r"

func parsePerl(base *parser, opts Options) *Node {
	p := perlParser{parser: base}
	if p.tree.Encoding == charset.UTF8 {
		for p.more() {
			offset := p.pos
			if charset.IsStray(p.char()) {
				return p.fail(offset, "Perl syntax needs a pattern in valid UTF-8; to search for bytes, set LC_ALL=C")
			}
		}
		p.pos = 0
	}
	p.multiline = p.tree.Multiline
	if p.isRecent() {
		p.setUpAsRipgrep(opts)
	}
	p.startOptions()
	root := p.alternation()
	if p.more() {
		return p.fail(p.pos, "unmatched )")
	}
	p.links.resolve(p.parser, root)
	if root.Uses(Control) {
		return p.scope(root)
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
			if item.Op != Control && (group || item.Op != Assert && item.Op != ResetStart && item.Op != SearchStart) {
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
		case !p.freeSpacing || !p.eatSpace():
			return
		}
	}
}

// eatSpace consumes a character of Unicode's pattern white space, if one comes next.
func (p *perlParser) eatSpace() bool {
	start := p.pos
	if p.more() && unicode.Is(unicode.Pattern_White_Space, p.char()) {
		return true
	}
	p.pos = start
	return false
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
		least = p.count()
		most = least
		if p.eat(",") {
			most = p.count()
		}
		if least < 0 && most >= 0 && p.isRecent() {
			least = 0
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
		return class(p.negate(lineBreaks(p.crlf)))
	case p.crlf && p.multiline && p.eat("^"):
		return assert(p.tree.lineStart)
	case p.crlf && p.multiline && p.eat("$"):
		return assert(p.tree.lineEnd)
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
	const startsOfOtherSpace = "\x85\xc2\xe2"
	return p.plainRun(`\.[*^$+?{|()#` + perlSpace + startsOfOtherSpace)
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
