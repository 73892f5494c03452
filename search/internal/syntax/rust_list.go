package syntax

import (
	"slices"
	"strings"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// A rustList is what the patterns of a list in Rust's syntax have in common.
type rustList struct {
	opts Options

	// The places of the groups' names, which must differ in all patterns.
	names map[string]location

	asciiEdges   []*Node // the assertions about words of ASCII
	unicodeEdges bool    // whether any is about Unicode's words
}

// parseRust reads patterns as ripgrep does. They are UTF-8 even if they are to match bytes.
func parseRust(t *Tree, patterns []string, opts Options) *Error {
	t.Encoding = charset.UTF8
	t.Groups = 0
	list := rustList{opts: opts}
	flags := rustFlags{
		ignoreCase: opts.IgnoreCase, multiline: true, dotAll: opts.DotAll, crlf: opts.CRLF,
		unicode: opts.Encoding == charset.UTF8,
	}
	roots := make([]*Node, len(patterns))
	for i, text := range patterns {
		p := rustParser{parser: parser{tree: t, text: text, index: i, groups: t.Groups}, list: &list}
		p.setFlags(flags)
		roots[i] = p.pattern()
		if p.err != nil {
			return p.err
		}
		t.Size += len(text) + 1
		t.Groups = p.groups
	}
	for i, root := range roots {
		if cause := refusedLineEnd(root, opts); cause != "" {
			return &Error{Index: i, Length: len(patterns[i]), Cause: cause}
		}
	}
	t.Root = join(Alternate, roots)
	if opts.CRLF && !opts.Multiline {
		t.rewrite(withoutCR)
	}
	list.settleWords(t)
	if !flags.unicode {
		t.SpellInBytes()
		t.Words = charset.ASCII
	}
	return nil
}

// settleWords says what a word is. A tree knows only one kind, so if it needs both, those of ASCII take look-arounds.
func (l *rustList) settleWords(t *Tree) {
	t.Words = charset.ASCII
	if !l.unicodeEdges && (!l.opts.WholeWords || l.opts.Encoding == charset.Bytes) {
		return
	}
	t.Words = charset.Rust
	for _, edge := range l.asciiEdges {
		*edge = *lookAtSides(edge.Assertion, charset.ASCII.Word(), nil)
	}
}

// lineAnchors returns what ^ and $ mean to ripgrep under (?m).
func lineAnchors(opts Options, crlf bool) (start, end Assertion) {
	switch {
	case crlf:
		start, end = crlfStart, crlfEnd
	case opts.Multiline || opts.NullData:
		start, end = rustLineStart, multilineEnd
	default:
		return LineStart, LineEnd
	}
	if opts.Language == PCRE2 { // where no line starts after the last newline
		start &^= afterNewline & beforeEdge
	}
	return start, end
}

// lineBreaks returns the characters that a . does not match.
func lineBreaks(crlf bool) charset.Set {
	if crlf {
		return charset.Of('\n', '\r')
	}
	return charset.Of('\n')
}

// refusedLineEnd returns why a pattern is refused that spells out the end of a line, or nothing.
func refusedLineEnd(root *Node, opts Options) (cause string) {
	var spelling string
	switch {
	case opts.Multiline:
	case opts.NullData:
		if root.spells(0, nil) {
			spelling = `\0`
		}
	case opts.CRLF && root.spells('\r', nil):
		spelling = `\r`
	case root.spells('\n', lineBreaks(opts.CRLF)):
		spelling = `\n`
	}
	if spelling == "" {
		return ""
	}
	return `the literal "` + spelling + `" is not allowed in a regex`
}

// spells reports whether n has a place that only the character r can take, or else only those of also.
// Alternatives of one character each, such as ,|\n, count as a class.
func (n *Node) spells(r rune, also charset.Set) bool {
	if n.Op == Literal {
		return strings.ContainsRune(n.Text, r)
	}
	if set, ok := n.asClass(); ok {
		return set.Has(r) && set.Len() <= 1+also.Len() && len(set.Minus(also).Minus(charset.Of(r))) == 0
	}
	return slices.ContainsFunc(n.Subs, func(sub *Node) bool { return sub.spells(r, also) })
}

func (n *Node) asClass() (set charset.Set, ok bool) {
	if n.Op != Alternate {
		return n.Set, n.Op == Class
	}
	for _, sub := range n.Subs {
		more, ok := sub.OneChar(charset.UTF8)
		if !ok || sub.Op != n.Subs[0].Op {
			return nil, false
		}
		set = append(set, more...)
	}
	return charset.Union(set), true
}

func withoutCR(leaf *Node) *Node {
	switch {
	case leaf.Op == Class && leaf.Set.Has('\r'):
		return class(leaf.Set.Minus(charset.Of('\r')))
	case leaf.Op == Literal && leaf.Text == "\r":
		return class(nil)
	}
	return leaf
}
