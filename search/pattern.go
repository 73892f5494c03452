package search

import (
	"slices"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// A Pattern is a compiled list of patterns: a line matches if any of them does.
// It is immutable, so one may serve many goroutines, each with its own [Matcher].
type Pattern struct {
	opts     Options // with IgnoreCase as SmartCase has settled it
	end      charset.LineEnd
	sources  []string // nil if there are more than maxQueried
	warnings []string

	// Lines are selected by strings if that is set, and else by regex. Spans
	// are found by regex if that is set, and else by strings.
	strings *stringPlan
	regex   *regexPlan
	fuzzy   *fuzzyPlan // in place of both
	text    *textPlan  // set if a match may span lines
	blank   *regexPlan // finds the empty matches, where strings has the empty one

	groups     int
	groupsEach []int
	named      []syntax.NamedGroup
	groupPlan  func() (*groupPlan, error) // nil if there are none
}

// NewMatcher returns a matcher that is at the start of a [File].
func (p *Pattern) NewMatcher() *Matcher {
	m := &Matcher{pattern: p}
	m.Reset(File)
	return m
}

// NewTextMatcher returns a matcher that needs a Reset, or nil unless the pattern is [Pattern.Multiline].
func (p *Pattern) NewTextMatcher() *TextMatcher {
	if p.text == nil {
		return nil
	}
	m := &TextMatcher{pattern: p}
	if p.text.exact != nil {
		m.engine = newBacktrackTextEngine(p.text, &m.text)
	} else {
		m.engine = newDFATextEngine(p.text, &m.text)
	}
	return m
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
		return p.fuzzy.newSpanner()
	case p.blank != nil:
		return &emptySpanner{spanner: p.strings.newSpanner(), plan: p.blank}
	case p.yieldsEmpty():
		return p.regex.newEmptySpanner()
	case p.regex != nil:
		return p.regex.newSpanner()
	}
	return p.strings.newSpanner()
}

// Options returns those in effect: IgnoreCase includes the outcome of SmartCase.
func (p *Pattern) Options() Options { return p.opts }

// Sources returns the patterns that were compiled. It returns nil if there were more than 20,000, as those are not kept.
func (p *Pattern) Sources() []string { return slices.Clone(p.sources) }

// yieldsEmpty reports whether empty matches are wanted, and there may be some.
func (p *Pattern) yieldsEmpty() bool {
	return p.blank != nil || p.opts.EmptyMatches && p.regex != nil && (p.regex.emptyAt != 0 || p.regex.exact != nil)
}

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

// Empty reports whether the pattern is only the empty string, anywhere in a line. Each line then matches, so a caller
// that has found the lines need not search them.
func (p *Pattern) Empty() bool {
	return p.opts.Extent == Anywhere && slices.Equal(p.sources, []string{""})
}
