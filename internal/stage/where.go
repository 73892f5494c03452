package stage

import (
	"bytes"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/search"
)

// minNeedle is the length from which a string rules out enough lines to be searched for first.
const minNeedle = 3

// A wherePlan is [Query.Where], compiled. All searches of a searcher share it.
type wherePlan struct {
	conditions []fields.Condition
	paths      []string
	patterns   []*search.Pattern // for each condition that has one

	// prefilter, if set, matches each line that may pass. It is used only once each field has
	// been seen, so that one that no line has can be told.
	prefilter *search.Pattern
	seen      atomic.Uint64 // a bit for each condition
	tested    atomic.Bool
}

func planWhere(conditions []string, main *search.Pattern) (_ *wherePlan, err error) {
	p := new(wherePlan)
	opts := main.Options()
	opts.Extent = search.Anywhere
	opts.SmartCase = false
	opts.Fuzzy = 0
	opts.Multiline = false
	opts.NullData = true // so that a value with line ends is one text
	if opts.Syntax != search.Perl {
		opts.Syntax = search.Extended
	}
	var needle []byte
	for _, text := range conditions {
		c, err := fields.ParseCondition(text)
		var pattern *search.Pattern
		if err == nil && c.Operator == fields.Matches {
			pattern, err = search.Compile([]string{string(c.Value)}, opts)
		}
		if err != nil {
			return nil, fmt.Errorf("the condition '%s': %w", text, err)
		}
		p.conditions = append(p.conditions, c)
		p.paths = append(p.paths, c.Path)
		p.patterns = append(p.patterns, pattern)
		if len(c.Needle()) > len(needle) {
			needle = c.Needle()
		}
	}
	if err := fields.CheckPaths(p.paths); err != nil {
		return nil, fmt.Errorf("the conditions: %w", err)
	}
	if len(needle) >= minNeedle && matchesAnyLine(main) {
		p.prefilter, err = search.Compile([]string{string(needle), `\u`}, search.Options{Syntax: search.Fixed, Bytes: true, NullData: main.Options().NullData})
	}
	return p, err
}

// matchesAnyLine guesses. Any other pattern is likely to rule out more lines than a needle does.
func matchesAnyLine(pattern *search.Pattern) bool {
	matched, _ := anyLineMatches(pattern.NewMatcher(), []byte{'?', pattern.Terminator()})
	return matched
}

func (p *wherePlan) allSeen() bool { return p.seen.Load() == 1<<len(p.paths)-1 }

// unseen returns the paths that no line has had, if any line was tested.
func (p *wherePlan) unseen() (paths []string) {
	for i, path := range p.paths {
		if p.tested.Load() && p.seen.Load()>>i&1 == 0 && !slices.Contains(paths, path) {
			paths = append(paths, path)
		}
	}
	return paths
}

// A whereFilter tests lines on one thread.
type whereFilter struct {
	plan       *wherePlan
	terminator byte
	reader     *fields.Reader
	matchers   []*search.Matcher
	prefilter  *search.Matcher
	text       []byte // of a value

	line    []byte // the parts so far of one that comes in several
	tooLong bool
}

func newWhereFilter(plan *wherePlan, terminator byte) *whereFilter {
	f := &whereFilter{plan: plan, terminator: terminator, reader: fields.NewReader(plan.paths), matchers: make([]*search.Matcher, len(plan.patterns))}
	for i, pattern := range plan.patterns {
		if pattern != nil {
			f.matchers[i] = pattern.NewMatcher()
		}
	}
	if plan.prefilter != nil {
		f.prefilter = plan.prefilter.NewMatcher()
	}
	return f
}

// feed takes a part of a line that does not end it.
func (f *whereFilter) feed(part []byte) {
	f.tooLong = f.tooLong || len(f.line)+len(part) > fields.MaxLine
	if !f.tooLong {
		f.line = append(f.line, part...)
	}
}

func (f *whereFilter) reset() {
	const keep = 4 << 10
	f.tooLong = false
	f.line = f.line[:0]
	if cap(f.line) > keep {
		f.line = nil
	}
}

// finish tests a line whose rest is given, without its terminator.
func (f *whereFilter) finish(rest []byte) outcome {
	if len(f.line) > 0 || f.tooLong {
		f.feed(rest)
		rest = f.line
	}
	if f.tooLong {
		return outcome{gaveUp: fields.ErrTooLong}
	}
	matched, err := f.holds(rest)
	return outcome{matched: matched, gaveUp: err}
}

// anyLine is holds for whole lines with their terminators.
func (f *whereFilter) anyLine(text []byte) (holds bool, err error) {
	for len(text) > 0 && !holds && err == nil {
		end := bytes.IndexByte(text, f.terminator)
		holds, err = f.holds(text[:end])
		text = text[end+1:]
	}
	return holds, err
}

// holds reports whether all conditions do for a line.
func (f *whereFilter) holds(line []byte) (_ bool, err error) {
	values := f.reader.Read(line)
	if !f.plan.allSeen() {
		f.noteSeen(values)
	}
	for i := range values {
		v := &values[i]
		if v.Kind == fields.Missing {
			return false, nil
		}
		f.text = v.AppendText(f.text[:0])
		var holds bool
		if matcher := f.matchers[i]; matcher != nil {
			f.text = append(f.text, 0)
			holds, err = anyLineMatches(matcher, f.text)
		} else {
			holds = f.plan.conditions[i].Holds(v.Kind, f.text)
		}
		if !holds {
			return false, err
		}
	}
	return true, nil
}

func (f *whereFilter) noteSeen(values []fields.Value) {
	if !f.plan.tested.Load() {
		f.plan.tested.Store(true)
	}
	for i := range values {
		if values[i].Kind != fields.Missing && f.plan.seen.Load()>>i&1 == 0 {
			f.plan.seen.Or(1 << i)
		}
	}
}
