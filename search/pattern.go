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

// A Pattern is a compiled list of patterns: a line matches if any of them does.
// It is immutable, so one may serve many goroutines, each with its own [Matcher].
type Pattern struct {
	opts     Options // with IgnoreCase as SmartCase has settled it
	end      charset.LineEnd
	sources  []string
	warnings []string

	// Lines are selected by strings if that is set, and else by regex. Spans
	// are found by regex if that is set, and else by strings.
	strings *stringPlan
	regex   *regexPlan
	fuzzy   *fuzzyPlan // in place of both
	text    *textPlan  // set if a match may span lines

	groups    int
	named     []syntax.NamedGroup
	groupPlan func() (*groupPlan, error) // nil if there are none
}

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
	if fault == nil && opts.SmartCase && !tree.NamesUpper {
		opts.IgnoreCase = true
		tree, fault = syntax.Parse(patterns, opts.forParser())
	}
	if fault != nil {
		return nil, (*SyntaxError)(fault)
	}
	p := &Pattern{opts: opts, sources: sourcesOf(patterns), warnings: tree.Warnings, groups: tree.Groups, named: tree.Named}
	if !opts.NullData {
		p.end = charset.LineEnd{Terminator: '\n', CRLF: opts.CRLF && !tree.NamesCR}
	}
	if tree.Multiline && !tree.Root.SeesOtherLines() {
		tree.KeepWithinLines()
	}
	if opts.Fuzzy > 0 {
		return p.planFuzzy(tree, patterns)
	}
	if p.groups > 0 {
		p.groupPlan = sync.OnceValues(func() (*groupPlan, error) { return planGroups(tree) })
	}

	if list, fold, ok := plainStrings(tree, p.end.Terminator); ok && !opts.IgnoreAccents && !tree.Multiline {
		p.strings = planStrings(list, fold, p.bounds(tree, opts.Extent), opts.Algorithm)
		if !tree.Ordered || len(list) == 1 {
			return p, nil
		}
		// Aho-Corasick knows the longest match, not the one that Perl prefers.
	}
	p.complete(tree)
	var err error
	p.regex, err = planRegex(tree, p.end, opts.Algorithm)
	if err == nil && tree.Multiline {
		p.text, err = planText(tree, p.regex, len(patterns))
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

// complete writes into a tree what the options ask of a regular expression.
func (p *Pattern) complete(tree *syntax.Tree) {
	switch p.opts.Extent {
	case WholeWord:
		tree.Restrict(syntax.NotAfterWord, syntax.NotBeforeWord)
	case WholeLine:
		tree.Restrict(tree.LineEdges())
	case Anywhere:
	}
	if p.opts.IgnoreAccents {
		tree.AllowAccents()
	}
	if tree.Multiline && p.end.CRLF {
		tree.AllowCRLF()
	}
	if tree.HasPartOfChar() {
		tree.SpellInBytes()
	}
}

// plainStrings returns the strings that a tree stands for, if the string
// engines can take them.
func plainStrings(tree *syntax.Tree, terminator byte) (list []string, fold charset.Fold, ok bool) {
	list, fold, ok = tree.Strings()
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

func (p *Pattern) bounds(tree *syntax.Tree, extent Extent) strset.Bounds {
	bounds := strset.Bounds{Line: extent == WholeLine, Encoding: tree.Encoding, LineEnd: p.end}
	if extent == WholeWord {
		bounds.NotWord = tree.Words.Word()
	}
	return bounds
}

func (p *Pattern) newEngines(input Input) []engine {
	switch {
	case p.fuzzy != nil:
		return p.fuzzy.newEngines()
	case p.strings != nil:
		return p.strings.newEngines(input)
	}
	return p.regex.newEngines()
}

func (p *Pattern) newSpanner() spanner {
	switch {
	case p.fuzzy != nil:
		return fuzzySpanner{p.fuzzy.automaton.NewSpanner()}
	case p.regex != nil:
		return p.regex.newSpanner()
	}
	return p.strings.newSpanner()
}

// Options returns those in effect: IgnoreCase includes the outcome of SmartCase.
func (p *Pattern) Options() Options { return p.opts }

// Terminator returns the byte that ends a line.
func (p *Pattern) Terminator() byte { return p.end.Terminator }

// CRLF reports whether a CR before the terminator is part of the line end. See
// [Options.CRLF].
func (p *Pattern) CRLF() bool { return p.end.CRLF }

// Multiline reports whether a match can depend on other lines, so that it takes a [TextMatcher]
// to find it. That may not be so even under [Options.Multiline].
func (p *Pattern) Multiline() bool { return p.text != nil }

// Groups returns the highest number of a group in any of the patterns.
func (p *Pattern) Groups() int { return p.groups }

// Warnings describes what in the patterns is valid, and probably a mistake.
func (p *Pattern) Warnings() []string { return slices.Clone(p.warnings) }
