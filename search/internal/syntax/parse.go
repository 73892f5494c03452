package syntax

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"github.com/sgrep/sgrep/search/internal/charset"
)

const (
	// MaxCount is the largest number in an interval such as {n,m}: POSIX's
	// RE_DUP_MAX on GNU systems.
	MaxCount = 32767

	// MaxDepth is how deep groups and repeats may nest.
	MaxDepth = 1000
)

// A Language is a pattern syntax.
type Language uint8

// The languages.
const (
	Basic Language = iota
	Extended
	Fixed
	Perl
	Rust
	RustFixed
	PCRE2
)

// OfRipgrep reports whether the language is one of that program's.
func (l Language) OfRipgrep() bool { return l >= Rust }

// Options say how patterns are to be read.
type Options struct {
	Language   Language
	Encoding   charset.Encoding
	CodePage   charset.CodePage // for the encoding Bytes
	IgnoreCase bool

	Multiline     bool
	IgnoreAccents bool // for UTF8
	Equivalents   bool // whether [[=a=]] also matches à and A

	// Only ripgrep's languages heed the rest.
	DotAll, CRLF, NullData, WholeWords bool
}

// An Error is a fault at some place in a pattern.
type Error struct {
	Index  int // of the pattern in the list
	Offset int // of the fault in the pattern, in bytes
	Cause  string

	// Only Rust's language sets the rest.
	Length  int                          // of the fault
	Earlier struct{ Offset, Length int } // what it repeats
}

// Parse reads a list of patterns as alternatives. Each numbers its own groups.
func Parse(patterns []string, opts Options) (*Tree, *Error) {
	tree := &Tree{Encoding: opts.Encoding, CodePage: opts.CodePage, Words: opts.CodePage.Repertoire(), Ordered: opts.Language >= Perl}
	tree.Language = opts.Language
	tree.Multiline = opts.Multiline
	if opts.Language.OfRipgrep() {
		tree.lineStart, tree.lineEnd = lineAnchors(opts, opts.CRLF)
	}
	if opts.Encoding == charset.UTF8 && !tree.Ordered {
		tree.Words = charset.Unicode
	}
	if opts.IgnoreAccents {
		composed := make([]string, len(patterns))
		for i, text := range patterns {
			composed[i] = composeLetters(text)
		}
		tree.IgnoresAccents = true
		if fault := parseInto(tree, composed, opts); fault != nil {
			fault.Offset = min(fault.Offset, len(patterns[fault.Index]))
			return nil, cmp.Or(parseInto(tree, patterns, opts), fault) // at its place in the pattern as it was given
		}
		return tree, nil
	}
	return tree, parseInto(tree, patterns, opts)
}

func parseInto(t *Tree, patterns []string, opts Options) *Error {
	if opts.Language == Rust || opts.Language == RustFixed {
		return parseRust(t, patterns, opts)
	}
	roots := make([]*Node, len(patterns))
	for i, text := range patterns {
		p := parser{tree: t, text: text, index: i}
		if opts.IgnoreCase {
			p.fold = t.folding()
		}
		switch opts.Language {
		case Basic, Extended:
			roots[i] = parsePOSIX(&p, opts)
		case Perl, PCRE2:
			roots[i] = parsePerl(&p, opts)
			t.GroupsEach = append(t.GroupsEach, p.groups)
		default:
			roots[i] = p.literal(text)
		}
		if p.err != nil {
			return p.err
		}
		t.Size += len(text) + 1
		t.Groups = max(t.Groups, p.groups)
	}
	t.Root = join(Alternate, roots)
	return nil
}

// A parser holds what all languages need to read one pattern. After a fault it
// is at the end of the text, so that every loop ends without further checks.
type parser struct {
	tree   *Tree
	text   string
	index  int // of the pattern in the list
	pos    int
	fold   charset.Fold
	groups int // opened so far
	depth  int // of open groups
	err    *Error
}

// fail records the first fault, and returns a node to carry on with.
func (p *parser) fail(offset int, cause string) *Node {
	if p.err == nil {
		p.err = &Error{Index: p.index, Offset: offset, Cause: cause}
	}
	p.pos = len(p.text)
	return parent(Concat)
}

func (p *parser) more() bool { return p.pos < len(p.text) }

func (p *parser) rest() string { return p.text[p.pos:] }

func (p *parser) at(prefix string) bool { return strings.HasPrefix(p.rest(), prefix) }

// eat consumes prefix if it comes next.
func (p *parser) eat(prefix string) bool {
	found := p.at(prefix)
	if found {
		p.pos += len(prefix)
	}
	return found
}

// char consumes the next character.
func (p *parser) char() rune {
	r, size := p.tree.Encoding.DecodeString(p.rest())
	p.pos += size
	return r
}

// span consumes up to limit bytes that are among the given ones.
func (p *parser) span(among string, limit int) string {
	start := p.pos
	for p.more() && p.pos-start < limit && strings.IndexByte(among, p.text[p.pos]) >= 0 {
		p.pos++
	}
	return p.text[start:p.pos]
}

// until consumes text up to and including end, and returns what came before it.
func (p *parser) until(end string) (text string, found bool) {
	text, _, found = strings.Cut(p.rest(), end)
	p.pos += len(text)
	p.eat(end)
	return text, found
}

const decimalDigits = "0123456789"

// number consumes a decimal number. It returns -1 if there is none, and
// MaxCount+1 for anything larger than MaxCount.
func (p *parser) number() int {
	digits := p.span(decimalDigits, len(p.text))
	if digits == "" {
		return -1
	}
	n := 0
	for _, digit := range digits {
		n = min(10*n+int(digit-'0'), MaxCount+1)
	}
	return n
}

// noteChar takes note of a character that the pattern spells out.
func (p *parser) noteChar(r rune) {
	p.tree.NamesAny = true
	p.tree.NamesCR = p.tree.NamesCR || r == '\r'
	upper := unicode.IsUpper(r)
	if p.tree.Encoding == charset.Bytes {
		upper = p.tree.CodePage.IsUpper(r)
	}
	p.tree.NamesUpper = p.tree.NamesUpper || upper
}

func (p *parser) literal(text string) *Node {
	if text == "" {
		return parent(Concat)
	}
	for r := range p.tree.Encoding.Chars(text) {
		p.noteChar(r)
	}
	return &Node{Op: Literal, Text: text, Fold: p.fold}
}

// plainRun consumes one character as a literal, and with it all that follow up
// to a special byte. A repeat may start there, so a longer run leaves its last
// character to be a node of its own.
func (p *parser) plainRun(special string) *Node {
	start, last := p.pos, p.pos
	p.char()
	for p.more() && strings.IndexByte(special, p.text[p.pos]) < 0 {
		last = p.pos
		p.char()
	}
	if p.more() && last > start {
		p.pos = last
	}
	return p.literal(p.text[start:p.pos])
}

// negate returns the characters that are not in set.
func (p *parser) negate(set charset.Set) charset.Set { return p.tree.Encoding.All().Minus(set) }

// repeat makes a repeat of sub whose operator is at offset.
func (p *parser) repeat(offset int, sub *Node, least, most int) *Node {
	switch {
	case max(least, most) > MaxCount:
		return p.fail(offset, fmt.Sprintf("regular expression too big: a count may be at most %d", MaxCount))
	case most != Unbounded && least > most:
		return p.fail(offset, "invalid interval: the minimum is above the maximum")
	case sub.height > 4*MaxDepth: // a group, a list of branches, a branch and a repeat at each level
		return p.tooDeep(offset)
	}
	node := parent(Repeat, sub)
	node.Min, node.Max = int32(least), int32(most)
	return node
}

// nested parses the inside of a group that opens at offset and ends with closer.
func (p *parser) nested(offset int, closer string, inside func() *Node) *Node {
	if p.depth == MaxDepth {
		return p.tooDeep(offset)
	}
	p.depth++
	node := inside()
	p.depth--
	if !p.eat(closer) {
		return p.fail(offset, "unmatched "+strings.Replace(closer, ")", "(", 1))
	}
	return node
}

// capture is nested for a group that gets the next number.
func (p *parser) capture(offset int, closer string, inside func() *Node) *Node {
	p.groups++
	group := p.groups
	node := parent(Capture, p.nested(offset, closer, inside))
	node.Group = int32(group)
	return node
}

func (p *parser) tooDeep(offset int) *Node {
	return p.fail(offset, fmt.Sprintf("regular expression nests too deeply: the limit is %d levels", MaxDepth))
}
