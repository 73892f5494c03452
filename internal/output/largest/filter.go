package largest

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/format"
	"github.com/sgrep/sgrep/internal/logs/quantity"
	"github.com/sgrep/sgrep/internal/required"
	"github.com/sgrep/sgrep/internal/stage/filters"
)

// maxNumber is the longest value that is read as one.
const maxNumber = 256

// A hasNumber lets a unit pass if one of its lines has a number in a field.
type hasNumber struct {
	path   string
	slot   fields.Slot
	reader quantity.Reader
}

func (r Report) filter(plan *logs.Plan) filters.Filter {
	return &hasNumber{path: r.Field, slot: plan.Test(r.Field).Slot, reader: quantity.NewReader(r.Field)}
}

func (*hasNumber) Traits() filters.Traits {
	return filters.Traits{Cost: filters.ParsesLine, Needs: logs.Fields}
}

func (*hasNumber) Required() required.Query { return required.Query{} }

func (f *hasNumber) NewTester() filters.Tester { return &tester{hasNumber: f} }

type tester struct {
	*hasNumber
	text    []byte
	warning logs.Warning
}

func (t *tester) Test(_ []byte, entry *logs.Entry) filters.Outcome {
	p, err := entry.Tested()
	if err != nil || p.NoEntry {
		return filters.Outcome{GaveUp: err}
	}
	v := p.Fields.Value(t.slot)
	text := textOf(v, &t.text)
	switch _, isNumber := t.reader.Read(text); {
	case isNumber:
		return filters.Outcome{Holds: true}
	case !quantity.IsNothing(text):
	case v.Kind == fields.Missing && p.Fields.Has(t.slot): // the path leads through an array
		text = []byte("[...]")
	case v.Kind == fields.Missing && p.Fault != format.NoFault:
		t.warning = logs.WarningFor(p.Fault)
		return filters.Outcome{Warning: &t.warning}
	default:
		return filters.Outcome{}
	}
	t.warning = logs.Warning{Cause: logs.Incomparable, Reason: &quantity.NoNumberError{Field: t.path, Value: bytes.Clone(text)}}
	return filters.Outcome{Warning: &t.warning}
}

// textOf overwrites the buffer. It gives a long value an end that no number has.
func textOf(v *fields.Value, buffer *[]byte) []byte {
	if raw := v.Raw(); len(raw) > maxNumber {
		*buffer = append(append((*buffer)[:0], raw[:maxNumber]...), "..."...)
		return *buffer
	}
	return v.Text(buffer)
}
