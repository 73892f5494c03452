package filters

import (
	"cmp"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/condition"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/sys/longbuf"
	"github.com/sgrep/sgrep/search"
)

// An answer is what the values of a field have made of a condition, before any negation.
type answer uint8

// The answers for several values add up to the greatest.
const (
	absent answer = iota
	no
	noButIncomparable
	yesButIncomparable
	yes
)

func (a answer) holds() bool { return a >= yesButIncomparable }

func (a answer) unsure() bool { return a == noButIncomparable || a == yesButIncomparable }

func answerOf(r condition.Result) answer {
	switch {
	case r.Holds && r.Incomparable:
		return yesButIncomparable
	case r.Holds:
		return yes
	case r.Incomparable:
		return noButIncomparable
	}
	return no
}

// A conditionTester tests one field of an entry.
type conditionTester struct {
	*condition.Tester
	field   logs.Field
	matcher *search.Matcher // if the condition has a pattern

	text, builtin []byte // of a value
	err           error  // that the matcher has met in the last test
	incomparable  condition.IncomparableError
}

func (t *conditionTester) test(entry *logs.Entry) answer {
	p, _ := entry.Parsed() // the caller has seen to the length
	t.err = nil
	a := t.testField(&p.Fields)
	if a == absent && t.field.Builtin != logs.NotBuiltin {
		return t.testBuiltin(entry, &p.Message)
	}
	return a
}

// testField holds for an array if it does for any element.
func (t *conditionTester) testField(set *fields.Set) answer {
	a, whole := absent, set.Value(t.field.Slot)
	if whole.Kind != fields.Missing {
		a = t.testValue(whole)
	}
	if whole.Kind == fields.Nested && a != yes && whole.Raw()[0] == '[' { // which is compared only as text
		a = no
	}
	for element := range set.Elements(t.field.Slot) {
		if a == yes {
			break
		}
		a = max(a, t.testValue(element))
	}
	return a
}

func (t *conditionTester) testValue(v *fields.Value) answer {
	switch t.Operator {
	case condition.Exists:
		return yes
	case condition.Matches:
		matched, err := t.matches(v)
		t.err = cmp.Or(t.err, err)
		return answerOf(condition.Result{Holds: matched})
	default:
		if v.IsVerbatim() {
			return t.note(t.Test(v.Kind, v.Raw()), v.Raw())
		}
		text := v.Start(&t.text, t.Reach())
		a := t.note(t.Test(v.Kind, text), text)
		t.text = longbuf.Free(t.text)
		return a
	}
}

// matches gives the matcher a long value in pieces.
func (t *conditionTester) matches(v *fields.Value) (matched bool, err error) {
	if len(v.Raw()) <= fields.PieceSize {
		t.text = append(v.AppendText(t.text[:0]), 0)
		return AnyLineMatches(t.matcher, t.text)
	}
	return anyPieceMatches(t.matcher, v, &t.text)
}

func anyPieceMatches(matcher *search.Matcher, v *fields.Value, buffer *[]byte) (bool, error) {
	for piece := range v.Pieces(buffer) {
		if matched, err := AnyLineMatches(matcher, piece); matched || err != nil {
			return matched, err
		}
	}
	return AnyLineMatches(matcher, []byte{0})
}

// note keeps the start of a value that cannot be compared, for the warning.
func (t *conditionTester) note(r condition.Result, text []byte) answer {
	if r.Incomparable {
		t.incomparable.Condition = t.Condition
		t.incomparable.Value = append(t.incomparable.Value[:0], text[:min(len(text), 160)]...)
	}
	return answerOf(r)
}

func (t *conditionTester) testBuiltin(entry *logs.Entry, message *fields.Value) answer {
	if t.field.Builtin == logs.MessageField {
		return t.testValue(message)
	}
	details := entry.Context().Details
	details.Level = entry.Level()
	when, timed := details.Time()
	var r condition.Result
	switch compares := t.Operator < condition.Matches; {
	case compares && t.field.Builtin == logs.TimeField && timed:
		r = t.Time(when)
	case compares && t.field.Builtin == logs.LevelField && details.Level > level.Unstated:
		r = t.Level(details.Level)
	default:
		t.builtin = t.field.Builtin.AppendText(t.builtin[:0], &details, entry.Input())
		if len(t.builtin) == 0 {
			return absent
		}
		v := fields.Plain(fields.String, t.builtin)
		return t.testValue(&v)
	}
	if !r.Incomparable {
		return answerOf(r)
	}
	return t.note(r, t.field.Builtin.AppendText(nil, &details, ""))
}
