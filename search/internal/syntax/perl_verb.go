package syntax

import (
	"slices"
	"strings"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// perlOptions are those that only the start of a pattern can set.
type perlOptions struct {
	onlyCRAndLF    bool // whether \R matches no other line break
	triesAllStarts bool // even those at which the first character is not the pattern's
}

// startOptions consumes (*UCP) and its like.
func (p *perlParser) startOptions() {
	words := p.tree.CodePage.Repertoire()
	for p.at("(*") {
		name, _, closed := strings.Cut(p.rest()[len("(*"):], ")")
		option, _, _ := strings.Cut(name, "=")
		switch option {
		case "UTF", "UTF8", "UCP":
			if p.tree.Encoding != charset.UTF8 {
				p.unsupported(p.pos, "(*"+name+") outside a UTF-8 locale")
			}
			if name == "UCP" {
				words = charset.Perl
			}
		case "BSR_ANYCRLF", "BSR_UNICODE":
			p.options.onlyCRAndLF = name == "BSR_ANYCRLF"
		case "NO_START_OPT":
			p.options.triesAllStarts = true
		case "LF", "NO_JIT", "NO_AUTO_POSSESS", "NO_DOTSTAR_ANCHOR", "LIMIT_HEAP", "LIMIT_MATCH", "LIMIT_DEPTH", "LIMIT_RECURSION":
		default:
			closed = false
		}
		if !closed {
			break
		}
		p.until(")")
	}
	if p.isRecent() && p.tree.Encoding == charset.UTF8 {
		words = charset.PCRE2
	}
	if p.index > 0 && words != p.tree.Words {
		p.unsupported(0, "(*UCP) in only some of the patterns")
	}
	p.tree.Words = words
}

// verb consumes the rest of (*VERB) or (*VERB:name).
func (p *perlParser) verb(start int) *Node {
	text, closed := p.until(")")
	verb, name, _ := strings.Cut(text, ":")
	switch {
	case text == "":
		return p.fail(start+1, "quantifier does not follow a repeatable item")
	case !closed:
		return p.fail(start, "unmatched (*")
	}
	node := &Node{Op: Control, Text: name}
	switch verb {
	case "F", "FAIL":
		return class(nil)
	case "ACCEPT":
		return &Node{Op: Accept}
	case "MARK", "":
		if name == "" {
			return p.fail(start, "(*MARK) must have a name")
		}
	case "THEN":
		node.Verb = Then
	case "PRUNE":
		node.Verb = Prune
	case "COMMIT":
		node.Verb = Commit
	case "SKIP":
		node.Verb = Skip
		if name != "" {
			node.Verb = SkipToMark
		}
	default:
		return p.unsupported(start, "the verb (*"+verb+")")
	}
	return node
}

// scope returns a whole pattern that has verbs. PCRE2 tries a pattern that must start with one
// character only where that is, and so (*COMMIT)abc finds xyzabc.
func (p *perlParser) scope(root *Node) *Node {
	if first := p.firstChar(root); first != nil && !p.options.triesAllStarts && !root.Uses(Accept) {
		root = parent(Concat, parent(Look, class(first)), root)
	}
	return parent(Scope, root)
}

// firstChar returns the one character, in any case, that all matches of n start with, or nil.
func (p *perlParser) firstChar(n *Node) (first charset.Set) {
	switch {
	case !n.Consumes():
		return nil
	case n.Op == Literal:
		r, _ := p.tree.Encoding.DecodeString(n.Text)
		return n.Fold.Set(r)
	case n.Op == Concat, n.Op == Capture, n.Op == Atomic, n.Op == Repeat && n.Min > 0:
		return p.firstChar(n.Subs[slices.IndexFunc(n.Subs, (*Node).Consumes)])
	case n.Op == Alternate:
		first = p.firstChar(n.Subs[0])
		for _, sub := range n.Subs[1:] {
			if !slices.Equal(first, p.firstChar(sub)) {
				return nil
			}
		}
	}
	return first
}
