package related

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/format"
	"github.com/sgrep/sgrep/internal/required"
	"github.com/sgrep/sgrep/internal/stage/filters"
)

// maxNeedle is how much of a value is searched for.
const maxNeedle = 256

// Filter lets a unit pass if one of its lines has a value of a finished set. It is a [filters.Maker].
func (s *Set) Filter(plan *logs.Plan) filters.Filter {
	f := &filter{set: s, field: plan.Test(s.path)}
	for _, value := range s.few {
		text, spellings, ok := filters.NeedleFor(s.path, value)
		if !ok {
			f.needles = nil
			break
		}
		f.needles = append(f.needles, needle{text, spellings})
	}
	// The shortest is taken to tell how much text they rule out.
	slices.SortFunc(f.needles, func(a, b needle) int {
		return cmp.Or(cmp.Compare(len(a.text), len(b.text)), bytes.Compare(a.text, b.text))
	})
	return f
}

// A needle is a text that a line with a value holds, unless it spells that in another way.
type needle struct {
	text      []byte
	spellings required.Query
}

type filter struct {
	set     *Set
	field   logs.Field
	needles []needle // of each value, or none
}

func (*filter) Traits() filters.Traits {
	return filters.Traits{Cost: filters.ParsesLine, Needs: logs.Fields}
}

// Required allows for JSON's \u, which may spell any letter.
func (f *filter) Required() required.Query {
	if f.needles == nil {
		return required.Query{}
	}
	var choices []required.Query
	for _, n := range f.needles {
		choices = append(choices, n.spellings)
	}
	return required.Any(append(choices, required.String(`\u`))...)
}

func (f *filter) NewTester() filters.Tester { return &tester{filter: f} }

type tester struct {
	*filter
	text, bucket []byte
	warning      logs.Warning
}

func (t *tester) Test(_ []byte, entry *logs.Entry) (o filters.Outcome) {
	p, err := entry.Tested()
	if err != nil || p.NoEntry {
		return filters.Outcome{GaveUp: err}
	}
	if !p.Fields.Has(t.field.Slot) {
		return t.testWithoutField(entry, p)
	}
	if v := p.Fields.Value(t.field.Slot); !isArray(v) {
		o = t.testValue(v)
	}
	for element := range p.Fields.Elements(t.field.Slot) {
		if o.Holds || o.GaveUp != nil {
			break
		}
		o = t.testValue(element)
	}
	return o
}

func (t *tester) testValue(v *fields.Value) filters.Outcome {
	if len(v.Raw()) > maxValue {
		return filters.Outcome{}
	}
	t.text = v.AppendText(t.text[:0])
	return t.testText()
}

func (t *tester) testText() (o filters.Outcome) {
	o.Holds, o.GaveUp = t.set.has(t.text, &t.bucket)
	return o
}

// testWithoutField warns of a line that may have lost the field by a fault.
func (t *tester) testWithoutField(entry *logs.Entry, p *format.Parser) filters.Outcome {
	switch builtin := t.field.Builtin; {
	case builtin == logs.MessageField:
		return t.testValue(&p.Message)
	case builtin != logs.NotBuiltin:
		details := entry.Context().Details
		details.Level = entry.Level()
		t.text = builtin.AppendText(t.text[:0], &details, entry.Input())
		return t.testText()
	case p.Fault == format.NoFault || !t.isCandidate(entry):
		return filters.Outcome{}
	}
	t.warning = logs.WarningFor(p.Fault)
	return filters.Outcome{Warning: &t.warning}
}

// isCandidate reports whether an entry is sure to get past a prefilter, so that the warnings are the same without one.
func (t *tester) isCandidate(entry *logs.Entry) bool {
	holds := func(n needle) bool { return bytes.Contains(entry.Text(), n.text) }
	return t.needles == nil || entry.AlwaysRead() || slices.ContainsFunc(t.needles, holds)
}
