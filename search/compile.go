package search

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/strset"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// Compile parses patterns and picks the engines for them. With no patterns,
// nothing matches. A fault in a pattern is a [*SyntaxError].
func Compile(patterns []string, opts Options) (*Pattern, error) {
	if err := opts.check(); err != nil {
		return nil, err
	}
	if p := compileHashed(patterns, opts); p != nil {
		return p, nil
	}
	tree, fault := syntax.Parse(patterns, opts.forParser())
	if fault == nil && opts.SmartCase && allLowerCase(tree, patterns) {
		opts.IgnoreCase = true
		tree, fault = syntax.Parse(patterns, opts.forParser())
	}
	if fault != nil {
		return nil, (*SyntaxError)(fault)
	}
	p := &Pattern{opts: opts, sources: sourcesOf(patterns), warnings: tree.Warnings, groups: tree.Groups, groupsEach: tree.GroupsEach, named: tree.Named}
	if !opts.NullData {
		p.end = charset.LineEnd{Terminator: '\n', CRLF: opts.CRLF && (!tree.NamesCR || opts.Syntax.ofRipgrep())}
	}
	if tree.Multiline && !needsWholeText(tree, opts) {
		tree.KeepWithinLines()
	}
	var err error
	if opts.Fuzzy > 0 {
		p.groups = 0 // a match with typos has no place for them
		p.named = nil
		p.fuzzy, err = planFuzzy(tree, patterns, opts, p.end)
		if err != nil {
			return nil, err
		}
		return p, nil
	}
	if p.groups > 0 {
		p.groupPlan = sync.OnceValues(func() (*groupPlan, error) { return planGroups(tree) })
	}

	if !opts.IgnoreAccents && !tree.Multiline {
		var findSpans bool
		p.strings, findSpans = planIfStrings(tree, opts, p.end)
		if findSpans {
			return p, nil
		}
	}
	complete(tree, opts, p.end)
	p.regex, err = planRegex(tree, p.end, opts.Algorithm)
	if err == nil && tree.Multiline {
		p.text, err = planText(tree, p.regex, len(patterns))
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

// planIfStrings returns a plan if the string engines can select the tree's lines, and whether they can
// find its spans too. Aho-Corasick knows the longest match, which may not be the one that is preferred.
func planIfStrings(tree *syntax.Tree, opts Options, end charset.LineEnd) (_ *stringPlan, findSpans bool) {
	list, fold, ok := plainStrings(tree, end.Terminator)
	if !ok {
		return nil, false
	}
	bounds := boundsOf(tree, opts.Extent, end)
	bounds.Break, ok = opts.lineBreak(list)
	if !ok {
		return nil, false
	}
	ordered := tree.Ordered && len(list) > 1
	if ordered && opts.Syntax.ofRipgrep() && !tree.Root.Uses(syntax.Repeat) {
		inOrder, _, _ := syntax.Strings(tree)
		list, ordered = withoutShadowed(list, inOrder, fold, &bounds)
	}
	return planStrings(list, fold, bounds, opts.Algorithm), !ordered
}

// complete writes into a tree what the options ask of a regular expression.
func complete(tree *syntax.Tree, opts Options, end charset.LineEnd) {
	switch opts.Extent {
	case WholeWord:
		start, end, _ := tree.WordEdges()
		tree.Restrict(start, end)
	case WholeLine:
		tree.Restrict(tree.LineEdges())
	case Anywhere:
	}
	if opts.IgnoreAccents {
		tree.AllowAccents()
	}
	if tree.Multiline && end.CRLF && !opts.Syntax.ofRipgrep() {
		tree.AllowCRLF()
	}
	if tree.HasPartOfChar() {
		tree.SpellInBytes()
	}
}

// plainStrings returns the strings that a tree stands for, if the string
// engines can take them.
func plainStrings(tree *syntax.Tree, terminator byte) (list []string, fold charset.Fold, ok bool) {
	list, fold, ok = syntax.Strings(tree)
	if !ok || slices.Contains(list, "") {
		return nil, fold, false
	}
	list = slices.DeleteFunc(list, func(s string) bool { return strings.IndexByte(s, terminator) >= 0 })
	slices.Sort(list)
	list = slices.Compact(list)

	hasCase := func(s string) bool {
		for r := range tree.Encoding.Chars(s) {
			if len(fold.Variants(nil, r)) > 1 {
				return true
			}
		}
		return false
	}
	if fold == charset.NoFold || !slices.ContainsFunc(list, hasCase) {
		return list, charset.NoFold, true
	}
	// When case is ignored, an occurrence's start is found by counting characters
	// back. A stray byte that matches inside a character would make the count wrong.
	stray := tree.Encoding == charset.UTF8 && slices.ContainsFunc(list, func(s string) bool { return !utf8.ValidString(s) })
	return list, fold, !stray
}

func boundsOf(tree *syntax.Tree, extent Extent, end charset.LineEnd) strset.Bounds {
	bounds := strset.Bounds{Line: extent == WholeLine, Encoding: tree.Encoding, LineEnd: end}
	if extent == WholeWord {
		_, _, bounds.NotWord = tree.WordEdges()
	}
	return bounds
}
