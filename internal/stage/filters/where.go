package filters

import (
	"fmt"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/required"
	"github.com/sgrep/sgrep/search"
)

// A where lets a unit pass if all its conditions hold for one of its lines.
type where struct{ conditions []condition }

type condition struct {
	fields.Condition
	slot    fields.Slot
	pattern *search.Pattern // if it has one
}

// Where is the filter for some conditions on fields, which it adds to a plan. Their patterns are read
// much as the main one was.
func Where(conditions []string, main search.Options, plan *logs.Plan) (Filter, error) {
	opts := main
	opts.Extent = search.Anywhere
	opts.SmartCase = false
	opts.Fuzzy = 0
	opts.Multiline = false
	opts.NullData = true // so that a value with line ends is one text
	if opts.Syntax != search.Perl {
		opts.Syntax = search.Extended
	}
	var (
		f     where
		paths []string
	)
	for _, text := range conditions {
		parsed, err := fields.ParseCondition(text)
		c := condition{Condition: parsed}
		if err == nil && c.Operator == fields.Matches {
			c.pattern, err = search.Compile([]string{string(c.Value)}, opts)
		}
		if err != nil {
			return nil, fmt.Errorf("the condition '%s': %w", text, err)
		}
		c.slot = plan.Test(c.Path)
		f.conditions = append(f.conditions, c)
		paths = append(paths, c.Path)
	}
	if err := fields.CheckPaths(paths); err != nil {
		return nil, fmt.Errorf("the conditions: %w", err)
	}
	return &f, nil
}

func (*where) Traits() Traits { return Traits{Cost: ParsesLine, Needs: logs.Fields} }

func (f *where) Required() required.Query {
	var needles []required.Query
	for _, c := range f.conditions {
		needles = append(needles, required.String(string(c.Needle())))
	}
	return required.Any(required.All(needles...), required.String(`\u`))
}

func (f *where) NewTester() Tester {
	t := &whereTester{where: f, matchers: make([]*search.Matcher, len(f.conditions))}
	for i, c := range f.conditions {
		if c.pattern != nil {
			t.matchers[i] = c.pattern.NewMatcher()
		}
	}
	return t
}

type whereTester struct {
	*where
	matchers []*search.Matcher
	text     []byte // of a value
}

func (t *whereTester) Test(_ []byte, entry *logs.Entry) Outcome {
	set, err := entry.Fields()
	holds := err == nil
	for i := 0; i < len(t.conditions) && holds; i++ {
		c := &t.conditions[i]
		switch v := set.Value(c.slot); {
		case v.Kind == fields.Missing:
			holds = false
		case c.pattern != nil:
			t.text = append(v.AppendText(t.text[:0]), 0)
			holds, err = AnyLineMatches(t.matchers[i], t.text)
		default:
			holds = c.Holds(v.Kind, v.Text(&t.text))
		}
	}
	return Outcome{Holds: holds, GaveUp: err}
}
