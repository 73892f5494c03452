package filters

import (
	"time"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/condition"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
)

// A ValueTester tests a condition as [Where] does, for a report that has only the field's value. It is for one thread.
type ValueTester struct {
	conditionTester
	array fields.Set // takes one apart
}

// arrayName is that of the only field of a tester's set.
const arrayName = "array"

// NewValueTester takes the zone of the times that name none.
func (c *Condition) NewValueTester(zone *time.Location) *ValueTester {
	paths := new(fields.Paths)
	field := logs.Field{Slot: paths.Add(arrayName), Builtin: logs.BuiltinOf(c.Path)}
	return &ValueTester{conditionTester: c.newTester(zone, field), array: fields.NewSet(paths)}
}

// Test takes the value and the time of an entry. If the answer may be wrong, doubt tells why. That is valid until the next test.
func (t *ValueTester) Test(v *fields.Value, when time.Time) (holds bool, doubt error) {
	t.err = nil
	switch a := t.answer(v, when); {
	case t.err != nil:
		return false, t.err
	case a == absent:
		return t.Operator == condition.Exists && t.Negated, nil
	case a.unsure():
		return a.holds() != t.Negated, &t.incomparable
	default:
		return a.holds() != t.Negated, nil
	}
}

func (t *ValueTester) answer(v *fields.Value, when time.Time) answer {
	switch compares := t.Operator < condition.Matches; {
	case v.Kind == fields.Missing:
		return absent
	case v.Kind == fields.Nested:
		t.array.Clear()
		t.array.Put([]byte(arrayName), *v)
		return t.testField(&t.array)
	case compares && t.field.Builtin == logs.TimeField:
		return t.note(t.Time(when), v.Raw())
	case compares && t.field.Builtin == logs.LevelField && level.OfName(v.Raw()) > level.Unstated:
		return t.note(t.Level(level.OfName(v.Raw())), v.Raw())
	}
	return t.testValue(v)
}
