package search

import (
	"slices"
	"strings"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/strset"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

const hashTableName = "hash table"

// compileHashed returns the pattern for a long list of exact strings, if a hash table suits
// them, and otherwise nil. It makes no tree of them, which would take longer than most searches.
func compileHashed(patterns []string, opts Options) *Pattern {
	if opts.IgnoreCase || opts.SmartCase || opts.Syntax == Perl || opts.Syntax == PCRE2 || opts.IgnoreAccents || opts.Fuzzy > 0 || opts.Multiline {
		return nil
	}
	lineBreak, suits := opts.lineBreak(patterns)
	if len(patterns) < strset.MinHashed || !suits {
		return nil
	}
	fixed := opts.Syntax == Fixed || opts.Syntax == RustFixed
	p := &Pattern{opts: opts}
	if !opts.NullData {
		p.end = charset.LineEnd{Terminator: '\n', CRLF: opts.CRLF}
	}
	for _, text := range patterns {
		if strings.IndexByte(text, p.end.Terminator) >= 0 || !fixed && strings.ContainsAny(text, `\.[*^$+?{|()`) {
			return nil
		}
		p.end.CRLF = p.end.CRLF && strings.IndexByte(text, '\r') < 0
	}
	if opts.Syntax.ofRipgrep() && opts.CRLF && !p.end.CRLF {
		return nil // the parser refuses that CR
	}
	empty, _ := syntax.Parse(nil, opts.forParser()) // for what it says of characters and words
	bounds := boundsOf(empty, opts.Extent, p.end)
	bounds.Break = lineBreak
	list := slices.Clone(patterns)
	if opts.Syntax.ofRipgrep() {
		var ordered bool
		list, ordered = withoutShadowed(list, patterns, charset.NoFold, &bounds)
		if ordered {
			return nil
		}
	}
	hashed := strset.NewHashed(list, &bounds)
	if hashed == nil {
		return nil
	}
	if opts.EmptyMatches && hashed.Has(nil) {
		blank, err := Compile([]string{""}, opts)
		if err != nil {
			return nil
		}
		p.blank = blank.regex
	}
	if len(list) <= maxQueried {
		p.sources = list
	}
	p.strings = &stringPlan{summary: summarise(patterns, false), bounds: bounds, longest: hashed.Longest(), hashed: hashed}
	return p
}
