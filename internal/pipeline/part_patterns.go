package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/logs/condition"
	"github.com/sgrep/sgrep/internal/partial"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/search"
)

var errUnknownPatterns = errors.New("shards cannot compare a list for --and, --not or --record that is empty or has more than 20,000 patterns")

// describePatterns has the facts of all patterns. It leaves out the options that change nothing for those,
// as machines may well differ in their defaults and their locales.
func describePatterns(f partial.Facts, p *Plan, q *stage.Query) error {
	main := p.Pattern.Options()
	f.SetList(partial.FactPattern, p.Patterns...)
	f.Set(partial.FactPatternFlags, patternFacts(f, p.Patterns, main)...)
	if p.Replace != nil || p.Output.Format.MaxColumns > 0 {
		describeLocale(f, main)
	}

	var starts []*search.Pattern
	if q.RecordStart != nil {
		starts = append(starts, q.RecordStart)
	}
	for name, patterns := range map[string][]*search.Pattern{"--and": q.And, "--not": q.Not, "--record": starts} {
		var each []string
		for _, pattern := range patterns {
			texts := pattern.Sources()
			if texts == nil {
				return &OptionError{Option: "shard", Err: errUnknownPatterns}
			}
			each = append(each, strings.Join(append(patternFacts(f, texts, pattern.Options()), fmt.Sprintf("%q", texts)), " "))
		}
		slices.Sort(each)
		f.SetList(name, each...)
	}

	describeConditions(f, "--where", q.Where, main)
	var ofTerms []string
	for _, term := range f[partial.FactTerms] {
		_, argument, _ := strings.Cut(strings.TrimSuffix(term, ")"), "(")
		ofTerms = append(ofTerms, argument)
	}
	describeConditions(f, partial.FactTerms, ofTerms, p.PatternOptions())
	return nil
}

// describeConditions has the facts of how the patterns in some conditions are read.
func describeConditions(f partial.Facts, flag string, conditions []string, main search.Options) {
	var texts []string
	for _, text := range conditions {
		if c, err := condition.Parse(text); err == nil && c.Operator == condition.Matches {
			texts = append(texts, string(c.Value))
		}
	}
	opts := search.Options{Syntax: search.Extended, IgnoreCase: main.IgnoreCase, IgnoreAccents: main.IgnoreAccents, Equivalents: main.Equivalents, Bytes: main.Bytes, Charset: main.Charset}
	if isPerlLike(main.Syntax) {
		opts.Syntax = main.Syntax
	}
	if main.Syntax == search.RustFixed {
		opts.Syntax = search.Rust
	}
	f.Set("flags of the patterns in "+flag, patternFacts(f, texts, opts)...)
}

// patternFacts returns the flags that change what some patterns match. If the locale does, it gives that fact.
func patternFacts(f partial.Facts, texts []string, opts search.Options) (flags []string) {
	has := func(is func(rune) bool) bool {
		return slices.ContainsFunc(texts, func(text string) bool { return strings.ContainsFunc(text, is) })
	}
	anyOf := func(set string) bool { return has(func(r rune) bool { return strings.ContainsRune(set, r) }) }
	add := func(matters bool, flag string) {
		if matters {
			flags = append(flags, flag)
		}
	}
	special := anyOf(`\.[]*^$+?(){}|`)
	wild := opts.Syntax != search.Fixed && anyOf(`\.[`) || isPerlLike(opts.Syntax) && anyOf("(")
	letters := wild || has(func(r rune) bool { return r >= utf8.RuneSelf || unicode.IsLetter(r) })
	add(special && opts.Syntax == search.Extended, "-E")
	add(special && opts.Syntax == search.Fixed, "-F")
	add(special && opts.Syntax == search.Perl, "-P")
	add(opts.Syntax == search.Rust, "as ripgrep")
	add(opts.Syntax == search.RustFixed, "as ripgrep -F")
	add(opts.Syntax == search.PCRE2, "as ripgrep -P")
	add(isRipgreps(opts.Syntax) && opts.CRLF, "--crlf")
	add(opts.DotAll, "--multiline-dotall")
	add(opts.EmptyMatches, "with empty matches")
	add(letters && opts.IgnoreCase, "-i")
	add(letters && opts.IgnoreAccents, "--ignore-accents")
	add(opts.Extent == search.WholeWord, "-w")
	add(opts.Extent == search.WholeLine, "-x")
	add(opts.Fuzzy > 0, fmt.Sprint("--fuzzy=", opts.Fuzzy))
	add(opts.Multiline && (special || anyOf("\n")), "--multiline")
	add(opts.Equivalents && slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(text, "[=") }), "in the locale of a language")

	const haveOtherCases = "iIkKsS" // beyond ASCII, as the Kelvin sign is of k
	beyondASCII := has(func(r rune) bool { return r >= utf8.RuneSelf })
	if wild || beyondASCII || opts.IgnoreCase && anyOf(haveOtherCases) || opts.Extent == search.WholeWord || opts.Fuzzy > 0 {
		describeLocale(f, opts)
	}
	return flags
}

func describeLocale(f partial.Facts, opts search.Options) {
	locale := "UTF-8"
	if opts.Bytes {
		locale = cmp.Or(opts.Charset, "C")
	}
	f.Set(partial.FactLocale, locale)
}
