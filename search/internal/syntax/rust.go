package syntax

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// rustParser reads the syntax of Rust's regex crate. Its faults have that crate's words and extents, as
// editors show them.
type rustParser struct {
	parser
	rustFlags
	list *rustList

	// late is the first fault in what the pattern means. One in its form comes before that, wherever it is.
	late *Error
}

// rustFlags are the options that (?…) can switch.
type rustFlags struct {
	ignoreCase  bool // i
	multiline   bool // m: ^ and $ match at each line
	dotAll      bool // s: . also matches a line end
	ungreedy    bool // U: repeats are lazy unless marked with ?
	unicode     bool // u: classes are of characters and not of bytes
	freeSpacing bool // x: white space and comments are ignored
	crlf        bool // R: a CR ends a line too
}

// maxRustCount stands for all higher counts, which make any program too large.
const maxRustCount = 1 << 24

func (p *rustParser) setFlags(flags rustFlags) {
	p.rustFlags = flags
	switch {
	case !flags.ignoreCase:
		p.fold = charset.NoFold
	case flags.unicode:
		p.fold = charset.FoldSimple
	default:
		p.fold = charset.FoldASCII
	}
}

func (p *rustParser) pattern() *Node {
	if p.list.opts.Language == RustFixed {
		return p.literal(p.text)
	}
	root := p.alternation()
	if p.more() {
		p.failHere("unopened group")
	}
	p.err = cmp.Or(p.err, p.late)
	return root
}

// failSpan is [parser.fail] for the text from start to end.
func (p *rustParser) failSpan(start, end int, cause string) *Node {
	if p.err == nil {
		p.err = &Error{Index: p.index, Offset: start, Length: end - start, Cause: cause}
	}
	return p.fail(start, cause)
}

// failSince is for the text that has been consumed from start on.
func (p *rustParser) failSince(start int, cause string) *Node { return p.failSpan(start, p.pos, cause) }

// failHere is for the next character.
func (p *rustParser) failHere(cause string) *Node {
	_, size := utf8.DecodeRuneInString(p.rest())
	return p.failSpan(p.pos, p.pos+size, cause)
}

// failLate notes a fault in what a part means, and goes on.
func (p *rustParser) failLate(start, end int, cause string) {
	p.late = cmp.Or(p.late, &Error{Index: p.index, Offset: start, Length: end - start, Cause: cause})
}

// peek returns the next character, or noChar.
func (p *rustParser) peek() rune {
	if !p.more() {
		return noChar
	}
	r, _ := charset.UTF8.DecodeString(p.rest())
	return r
}

// skipIgnored consumes white space and comments under (?x).
func (p *rustParser) skipIgnored() {
	for p.freeSpacing && p.skipSpace() && p.eat("#") {
		p.until("\n")
	}
}

// skipSpace consumes white space, and reports whether anything follows.
func (p *rustParser) skipSpace() bool {
	p.pos = len(p.text) - len(strings.TrimLeftFunc(p.rest(), unicode.IsSpace))
	return p.more()
}

// token is [parser.eat], and also consumes what is ignored after the prefix.
func (p *rustParser) token(prefix string) bool {
	found := p.eat(prefix)
	if found {
		p.skipIgnored()
	}
	return found
}

func (p *rustParser) alternation() *Node {
	branches := []*Node{p.branch()}
	for p.eat("|") {
		branches = append(branches, p.branch())
	}
	return join(Alternate, branches)
}

func (p *rustParser) branch() *Node {
	var items []*Node
	for p.skipIgnored(); p.more() && !p.at("|") && !p.at(")"); p.skipIgnored() {
		item := p.atom()
		if item == nil {
			continue
		}
		for p.skipIgnored(); p.atRepeat(); p.skipIgnored() {
			item = p.repeated(item)
		}
		items = append(items, item)
	}
	return join(Concat, items)
}

// atom consumes one item. It returns nil for one that only switches flags.
func (p *rustParser) atom() *Node {
	switch {
	case p.atRepeat():
		return p.failHere(missingExpression)
	case p.at("("):
		return p.group()
	case p.at("["):
		return p.class(p.bracket())
	case p.at(`\`):
		return p.escape()
	case p.eat("."):
		if p.dotAll {
			return p.class(p.all())
		}
		return p.class(p.all().Minus(lineBreaks(p.crlf)))
	case p.eat("^"):
		start, _ := p.anchors()
		return assert(start)
	case p.eat("$"):
		_, end := p.anchors()
		return assert(end)
	case p.freeSpacing:
		return p.literal(string(charset.UTF8.Append(nil, p.char())))
	}
	return p.plainRun(`\.[*^$+?{|()`)
}

func (p *rustParser) anchors() (start, end Assertion) {
	if !p.multiline {
		return LineStart, LineEnd
	}
	return lineAnchors(p.list.opts, p.crlf)
}

const missingExpression = "repetition operator missing expression"

func (p *rustParser) atRepeat() bool {
	return p.more() && strings.IndexByte("*+?{", p.text[p.pos]) >= 0
}

// repeated consumes a repeat operator.
func (p *rustParser) repeated(item *Node) *Node {
	start := p.pos
	least, most := int64(0), int64(Unbounded)
	switch {
	case p.eat("*"):
	case p.eat("+"):
		least = 1
	case p.eat("?"):
		most = 1
	default:
		least, most = p.interval()
	}
	lazy := p.eat("?") != p.ungreedy
	switch {
	case most != Unbounded && least > most:
		return p.failSince(start, "invalid repetition count range, the start must be <= the end")
	case item.height > 4*MaxDepth:
		return p.failSince(start, nestedTooDeeply())
	case most == 0:
		return parent(Concat)
	}
	node := parent(Repeat, item)
	node.Min = int32(min(least, maxRustCount))
	node.Max = int32(min(most, maxRustCount))
	node.Lazy = lazy
	return node
}

// interval consumes {n}, {n,} or {n,m}.
func (p *rustParser) interval() (least, most int64) {
	start := p.pos
	p.token("{")
	if p.more() {
		least = p.count()
		most = least
	}
	if p.token(",") {
		most = Unbounded
		if p.more() && !p.at("}") {
			most = p.count()
		}
	}
	if !p.token("}") {
		p.failSince(start, "unclosed counted repetition")
	}
	return least, most
}

// count consumes a number, and the white space around it.
func (p *rustParser) count() int64 {
	p.skipSpace()
	start := p.pos
	var digits strings.Builder
	for digit := p.span(decimalDigits, 1); digit != ""; digit = p.span(decimalDigits, 1) {
		digits.WriteString(digit)
		p.skipIgnored()
	}
	n, err := strconv.ParseUint(digits.String(), 10, 32)
	switch {
	case digits.Len() == 0:
		p.failSince(start, "repetition quantifier expects a valid decimal")
	case err != nil:
		p.failSince(start, "decimal literal invalid")
	}
	p.skipSpace()
	return int64(n)
}

func nestedTooDeeply() string {
	return "exceed the maximum number of nested parentheses/brackets (" + strconv.Itoa(MaxDepth) + ")"
}
