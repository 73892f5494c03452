package format

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/search"
)

// A regex is a pattern whose named groups are fields. All threads share it.
type regex struct {
	pattern *search.Pattern
	names   [][]byte // by the number of the group
}

func compileRegex(source string) (*regex, error) {
	opts := search.Options{Syntax: search.Perl}
	pattern, err := search.Compile([]string{source}, opts)
	if fault, ok := errors.AsType[*search.SyntaxError](err); ok {
		return nil, fmt.Errorf("%s, at offset %d of the regular expression", fault.Cause, fault.Offset)
	}
	if err != nil {
		return nil, err
	}
	// A pattern that has all its groups in look-aheads matches an empty text, and a matcher does not report that.
	if strings.Contains(source, "(?=") && !strings.Contains(source, "(?R") && !strings.Contains(source, "(?0") {
		if longer, err := search.Compile([]string{"(?:" + source + ").?"}, opts); err == nil {
			pattern = longer
		}
	}
	r := &regex{pattern: pattern}
	for _, name := range pattern.GroupNames() {
		r.names = append(r.names, []byte(name))
	}
	if !slices.ContainsFunc(r.names, func(name []byte) bool { return len(name) > 0 }) {
		return nil, errors.New(`the regular expression has no named group, such as (?<user>\w+)`)
	}
	return r, nil
}

func (r *regex) newFormat() Format { return &regexFormat{regex: r, matcher: r.pattern.NewMatcher()} }

// A regexFormat takes the lines in which a regex has a match.
type regexFormat struct {
	*regex
	matcher   *search.Matcher
	suspended bool // whether it is asking the other formats about a line
}

func (*regexFormat) Name() string { return "the given regular expression" }

func (f *regexFormat) Parse(p *Parser, line []byte) bool {
	if f.suspended {
		return false
	}
	groups, err := f.firstMatch(line)
	if err != nil {
		p.noteFault(PastLimit)
	}
	if len(groups) == 0 {
		return false
	}
	if p.Fault == Misfit {
		p.Fault = NoFault
	}
	if p.WantsSummary() {
		f.summarise(p, line, groups)
	}
	for name, v := range f.values(line, groups) {
		p.Fields.Put(name, v)
	}
	return true
}

func (f *regexFormat) firstMatch(line []byte) (groups []search.Span, err error) {
	for match, err := range f.matcher.Spans(line) {
		if err != nil {
			return nil, err
		}
		return f.matcher.Groups(match)
	}
	return nil, nil
}

// values yields the named groups that took part in a match. A matcher puts the others at
// the start of the line, or just before the match.
func (f *regexFormat) values(line []byte, groups []search.Span) iter.Seq2[[]byte, fields.Value] {
	return func(yield func([]byte, fields.Value) bool) {
		for number, group := range groups {
			absent := group.Start == group.End && group.Start < max(groups[0].Start, 1)
			if name := f.names[number]; len(name) > 0 && !absent && !yield(name, bare(line[group.Start:group.End])) {
				return
			}
		}
	}
}

// summarise takes from the usual formats what no group gives.
func (f *regexFormat) summarise(p *Parser, line []byte, groups []search.Span) {
	var found level.Level
	var message fields.Value
	for name, v := range f.values(line, groups) {
		switch string(name) {
		case "level", "severity":
			found = level.OfField(name, v.Raw())
		case "message", "msg":
			message = v
		}
	}
	if found == level.None || message.Kind == fields.Missing {
		fault, formats := p.Fault, len(p.Formats)
		f.suspended = true
		p.parseAny(line)
		f.suspended = false
		p.Fields.Clear()
		p.Fault, p.Formats = fault, p.Formats[:formats]
	}
	p.offerLevel(found, fromKey)
	if message.Kind != fields.Missing {
		p.Message = message
	}
}
