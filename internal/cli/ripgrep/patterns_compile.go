package ripgrep

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/search"
)

// An engine is ripgrep's word for a syntax.
type engine uint8

const (
	rustEngine engine = iota
	perlEngine
	eitherEngine // Perl's where Rust's refuses the patterns
)

// compilePatterns sets the config's Pattern, and makes its Patterns and its syntax those that this is made of.
func compilePatterns(c *Command, config *pipeline.Config) error {
	p := &c.patterns
	if p.engine == perlEngine {
		return compilePerl(p, config)
	}
	rustErr := compileRust(c, config)
	switch {
	case rustErr == nil:
		return nil
	case p.engine == rustEngine:
		return withAdvice(rustErr, p)
	}
	if perlErr := compilePerl(p, config); perlErr != nil {
		return neitherEngine(rustErr, perlErr)
	}
	return nil
}

func compileRust(c *Command, config *pipeline.Config) error {
	p, patterns, opts := &c.patterns, config.Patterns, config.Matching
	opts.Syntax = search.Rust
	if p.fixed {
		opts.Syntax = search.RustFixed
	}
	compiled, err := search.Compile(patterns, opts)
	if _, isFault := errors.AsType[*search.SyntaxError](err); isFault && !p.fixed && opts.Fuzzy == 0 {
		patterns = []string{joined(patterns)} // which ripgrep reads, and so shows with the fault
		compiled, err = search.Compile(patterns, opts)
	}
	switch {
	case err != nil:
		return rustError(err, patterns)
	case c.files.input.binary != binaryAsText && !opts.NullData && spellsNUL(patterns, opts):
		return errNUL
	}
	config.Patterns = patterns
	config.Matching = opts
	config.Pattern = compiled
	return nil
}

// spellsNUL reports whether valid patterns spell out a NUL, which they may not where that ends lines.
func spellsNUL(patterns []string, opts search.Options) bool {
	mayHave := func(pattern string) bool {
		return strings.Contains(pattern, "\x00") || strings.Contains(pattern, "0") && strings.Contains(pattern, `\`) && strings.ContainsAny(pattern, "xuU")
	}
	candidates := slices.DeleteFunc(slices.Clone(patterns), func(pattern string) bool { return !mayHave(pattern) })
	if len(candidates) == 0 {
		return false
	}
	_, err := search.Compile(candidates, search.Options{Syntax: opts.Syntax, Bytes: opts.Bytes, NullData: true})
	return err != nil
}

func compilePerl(p *patternSettings, config *pipeline.Config) (err error) {
	if p.fixed {
		for i, pattern := range config.Patterns {
			config.Patterns[i] = regexp.QuoteMeta(pattern)
		}
	}
	several := len(config.Patterns) > 1
	if several { // whose groups are numbered as one
		config.Patterns = []string{joined(config.Patterns)}
	}
	config.Matching.Syntax = search.PCRE2
	config.Pattern, err = search.Compile(config.Patterns, config.Matching)
	if _, isFault := errors.AsType[*search.SyntaxError](err); isFault && !several && config.Matching.Fuzzy == 0 {
		config.Patterns = []string{joined(config.Patterns)}
		config.Pattern, err = search.Compile(config.Patterns, config.Matching)
	}
	return perlError(err)
}

// joined returns the one pattern that ripgrep makes of a list, even of one. A list is quicker to compile.
func joined(patterns []string) string { return "(?:" + strings.Join(patterns, ")|(?:") + ")" }
