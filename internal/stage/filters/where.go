package filters

import (
	"bytes"
	"fmt"
	"slices"
	"time"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/condition"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/format"
	"github.com/sgrep/sgrep/internal/required"
	"github.com/sgrep/sgrep/search"
)

// A where lets a unit pass if all its conditions hold for one of its lines.
type where struct {
	conditions []plannedCondition
	needles    []needle
	zone       *time.Location
}

// A Condition is one that can be tested.
type Condition struct {
	condition.Condition
	pattern *search.Pattern // if it has one
}

type plannedCondition struct {
	Condition
	field logs.Field
}

// A ConditionError tells why a condition cannot be used.
type ConditionError struct {
	Text string
	Err  error
}

func (e *ConditionError) Error() string { return fmt.Sprintf("the condition '%s': %v", e.Text, e.Err) }

func (e *ConditionError) Unwrap() error { return e.Err }

// CompileCondition reads any pattern of a condition much as the main one was read. It fails with a [*ConditionError].
func CompileCondition(text string, main search.Options) (c Condition, err error) {
	opts := main
	opts.Extent = search.Anywhere
	opts.SmartCase = false
	opts.Fuzzy = 0
	opts.Multiline = false
	opts.NullData = true // so that a value with line ends is one text
	switch opts.Syntax {
	case search.Basic, search.Fixed:
		opts.Syntax = search.Extended
	case search.RustFixed:
		opts.Syntax = search.Rust
	default:
	}
	c.Condition, err = condition.Parse(text)
	if err == nil && c.Operator == condition.Matches {
		c.pattern, err = search.Compile([]string{string(c.Value)}, opts)
	}
	if err != nil {
		return c, &ConditionError{Text: text, Err: err}
	}
	return c, nil
}

func (c *Condition) newTester(zone *time.Location, field logs.Field) conditionTester {
	t := conditionTester{Tester: c.NewTester(zone), field: field}
	if c.pattern != nil {
		t.matcher = c.pattern.NewMatcher()
	}
	return t
}

// Where is the filter for some conditions on fields, which it adds to a plan.
func Where(conditions []string, main search.Options, plan *logs.Plan) (Filter, error) {
	f := where{zone: plan.Stamps.Zone}
	var paths []string
	for _, text := range conditions {
		compiled, err := CompileCondition(text, main)
		if err != nil {
			return nil, err
		}
		c := plannedCondition{Condition: compiled}
		if c.Operator == condition.Exists && c.Negated {
			c.field = plan.Want(c.Path)
		} else {
			c.field = plan.Test(c.Path)
		}
		if n, ok := needleOf(&compiled.Condition); ok {
			f.needles = append(f.needles, n)
		}
		f.conditions = append(f.conditions, c)
		paths = append(paths, c.Path)
	}
	if err := fields.CheckPaths(paths); err != nil {
		return nil, fmt.Errorf("the conditions: %w", err)
	}
	return &f, nil
}

func (*where) Traits() Traits { return Traits{Cost: ParsesLine, Needs: logs.Fields} }

// Required allows for JSON's \u, which may spell any letter.
func (f *where) Required() required.Query {
	var needles []required.Query
	for _, n := range f.needles {
		needles = append(needles, n.spellings)
	}
	return required.Any(required.All(needles...), required.String(`\u`))
}

func (f *where) NewTester() Tester {
	t := &whereTester{needles: f.needles}
	for i := range f.conditions {
		c := &f.conditions[i]
		t.conditions = append(t.conditions, c.newTester(f.zone, c.field))
	}
	return t
}

type whereTester struct {
	conditions []conditionTester
	needles    []needle
	faultWarner
}

// Test warns of a condition that cannot be decided only if no other one rules the line out.
func (t *whereTester) Test(_ []byte, entry *logs.Entry) Outcome {
	p, err := entry.Tested()
	if err != nil || p.NoEntry {
		return Outcome{GaveUp: err}
	}
	fault := p.Fault
	o := Outcome{Holds: fault != format.Broken}
	for i := range t.conditions {
		c := &t.conditions[i]
		switch r := c.test(entry); {
		case c.err != nil:
			return Outcome{GaveUp: c.err}
		case r == absent && fault != format.NoFault:
			o.Holds = o.Holds && c.Operator == condition.Exists && c.Negated
			o.Warning = t.warn(fault)
		case r == absent && (c.Operator != condition.Exists || !c.Negated), r != absent && r.holds() == c.Negated && !r.unsure():
			return Outcome{}
		case r.unsure():
			o.Holds = o.Holds && r.holds() != c.Negated
			t.warning = logs.Warning{Cause: logs.Incomparable, Reason: &c.incomparable}
			o.Warning = &t.warning
		}
	}
	if fault == format.Broken || fault == format.Unfinished && entry.AlwaysRead() {
		o.Warning = t.warn(fault)
	}
	if o.Warning != nil && !t.isCandidate(entry) {
		o.Warning = nil
	}
	return o
}

// isCandidate reports whether an entry is sure to get past a prefilter. Only those are warned of, so that the
// warnings are the same with one and without.
func (t *whereTester) isCandidate(entry *logs.Entry) bool {
	lacks := func(n needle) bool { return !bytes.Contains(entry.Text(), n.text) }
	return entry.AlwaysRead() || !slices.ContainsFunc(t.needles, lacks)
}
