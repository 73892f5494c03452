package stage

import (
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/search"
)

// matchers are what one thread needs to test lines: a matcher for each pattern of the
// search, and a reader of timestamps.
type matchers struct {
	main        *search.Matcher
	filters     []patternFilter // those of And, and then those of Not
	where       *whereFilter    // nil without conditions
	recordStart *search.Matcher // nil unless records start at a pattern
	timestamps  *stamp.Reader   // nil unless they are needed
}

// A patternFilter lets a unit pass if one of its lines matches, or if negated, if none does.
type patternFilter struct {
	matcher *search.Matcher
	negated bool
}

func newMatchers(spec *spec) *matchers {
	m := &matchers{main: spec.pattern.NewMatcher()}
	for _, pattern := range spec.query.And {
		m.filters = append(m.filters, patternFilter{matcher: pattern.NewMatcher()})
	}
	for _, pattern := range spec.query.Not {
		m.filters = append(m.filters, patternFilter{matcher: pattern.NewMatcher(), negated: true})
	}
	if spec.query.Records && spec.query.RecordStart != nil {
		m.recordStart = spec.query.RecordStart.NewMatcher()
	}
	if spec.where != nil {
		m.where = newWhereFilter(spec.where, spec.terminator)
	}
	if spec.needsTimestamps() {
		m.timestamps = new(stamp.Reader)
	}
	return m
}

// each calls f with every matcher.
func (m *matchers) each(f func(*search.Matcher)) {
	f(m.main)
	for _, filter := range m.filters {
		f(filter.matcher)
	}
	if m.recordStart != nil {
		f(m.recordStart)
	}
}

// reset puts all matchers at the start of a line.
func (m *matchers) reset(kind search.Input) {
	m.each(func(matcher *search.Matcher) { matcher.Reset(kind) })
	if m.where != nil && m.where.prefilter != nil {
		m.where.prefilter.Reset(kind)
	}
}

// learning reports whether the format of the timestamps is still being learnt. Until
// then, each line must be read once, in order.
func (m *matchers) learning() bool { return m.timestamps != nil && m.timestamps.Learning() }

// anyLineMatches reads text up to the end of its first matching line. An error is a
// [*search.LimitError], for a line before any that matches.
func anyLineMatches(matcher *search.Matcher, text []byte) (bool, error) {
	var end [1]int
	lines, _, err := matcher.Scan(text, end[:])
	return lines > 0, err
}
