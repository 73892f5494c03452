package condition

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/logs/quantity"
	"github.com/sgrep/sgrep/internal/logs/stamp"
)

// A Result is what has come of a comparison. [Condition.Negated] is not applied to it.
type Result struct {
	Holds        bool
	Incomparable bool // whether the two sides are not of one type, so that it may not be what was meant
}

// A Tester compares values with a condition, on one thread.
type Tester struct {
	*Condition
	times *stamp.ValueReader
	time  time.Time // the condition's
	unit  float64   // of plain numbers, if the field's name has one
	name  []byte    // the last of the path

	short      float64 // the condition's number, if parseShort takes it
	isShort    bool
	namesLevel bool // whether that says that the field has levels
	wallClock  bool // whether the condition has an ISO time without a zone
}

// NewTester takes the zone of the times that name none.
func (c *Condition) NewTester(zone *time.Location) *Tester {
	t := &Tester{Condition: c, times: stamp.NewValueReader(zone), unit: unitInName(c.Path, c.kind)}
	t.name = []byte(c.Path[strings.LastIndexByte(c.Path, '.')+1:])
	t.namesLevel = slices.ContainsFunc([]string{"level", "lvl", "severity", "priority"}, func(word string) bool {
		return strings.Contains(strings.ToLower(c.Path), word)
	})
	if c.kind == aNumber {
		t.short, t.isShort = parseShort(c.Value)
	}
	if c.kind == aTime || c.kind == aNumber { // which may be a Unix time
		t.time, _ = t.times.Read(c.Value)
		t.wallClock = hasISODate(c.Value) && len(bytes.Trim(c.Value[min(len(c.Value), isoDate+1):], "0123456789:.")) == 0
	}
	return t
}

// Test compares a value that is there, whose text is given. A string that spells a number is less or greater
// than one, but equal only as text.
func (t *Tester) Test(kind fields.Kind, text []byte) Result {
	if t.isShort && (t.Operator != Equal || kind == fields.Bare) {
		if value, ok := parseShort(text); ok {
			return t.result(cmp.Compare(value, t.short))
		}
	}
	if t.Operator == Equal {
		if string(text) == string(t.Value) || t.kind == aText || t.kind == aNumber && kind != fields.Bare {
			return Result{Holds: string(text) == string(t.Value)}
		}
		order, ok := t.compare(text)
		return Result{Holds: ok && order == 0, Incomparable: !ok && (t.kind == aDuration || t.kind == aSize) && isNumber(text)}
	}
	if t.sharesClock(text) {
		return t.result(bytes.Compare(text, t.Value))
	}
	order, ok := t.compare(text)
	switch {
	case ok:
		return t.result(order)
	case t.kind == aText, t.kind == aLevel && !t.namesLevel:
		r := t.result(bytes.Compare(text, t.Value))
		r.Incomparable = isNumber(text) || t.kind == aText && ascii.IsDigit(ascii.At(t.Value, 0)) && t.hasType(text)
		return r
	}
	return Result{Incomparable: !quantity.IsNothing(text) && string(text) != "NaN"}
}

const isoDate = len(time.DateOnly)

func hasISODate(text []byte) bool {
	return ascii.Digits(text) == len("2026") && ascii.At(text, 4) == '-' && ascii.At(text, 7) == '-' && len(text) >= isoDate
}

// sharesClock reports whether the condition's time has no zone and is written as a value is. It is then
// a time on that value's clock, so the order of the bytes is the right one.
func (t *Tester) sharesClock(text []byte) bool {
	return t.wallClock && hasISODate(text) && (len(t.Value) == isoDate || ascii.At(text, isoDate) == t.Value[isoDate])
}

// Reach returns how many bytes of a value decide [Tester.Test].
func (t *Tester) Reach() int {
	if t.Operator == Equal && t.kind == aText {
		return len(t.Value) + 1
	}
	return math.MaxInt
}

// compare fails unless the text is of the condition's type.
func (t *Tester) compare(text []byte) (order int, ok bool) {
	switch t.kind {
	case aNumber:
		if n, ok := t.parseNumber(text); ok {
			return n.compare(&t.number), true
		}
		if t.time.IsZero() {
			return 0, false
		}
		fallthrough
	case aTime:
		value, ok := t.times.Read(text)
		return value.Compare(t.time), ok
	case aDuration, aSize:
		value, ok := t.parseQuantity(text)
		return cmp.Compare(value, t.quantity), ok
	case aLevel:
		value := level.OfName(text)
		if t.namesLevel {
			value = level.OfField(t.name, text)
		}
		return cmp.Compare(value, t.level), value != level.None
	default:
		return 0, false
	}
}

func (t *Tester) parseQuantity(text []byte) (_ float64, ok bool) {
	if n, ok := parseLooseNumber(text); ok {
		return math.Round(n.float() * t.unit), t.unit != 0 || n.float() == 0
	}
	if t.kind == aSize {
		return parseSize(text)
	}
	return parseDuration(text)
}

// hasType reports whether the order of a text's bytes is unlikely to be that of its meaning.
func (t *Tester) hasType(text []byte) bool {
	_, isTime := t.times.Read(text)
	_, isDuration := parseDuration(text)
	_, isSize := parseSize(text)
	return isTime && !bytes.HasPrefix(text, t.Value[:min(len(t.Value), len("20"))]) || (isDuration || isSize) && !isHash(text)
}

func isNumber(text []byte) bool {
	_, ok := parseNumber(text)
	return ok
}

// Time compares the time of an entry.
func (t *Tester) Time(value time.Time) Result {
	if t.time.IsZero() {
		return Result{Incomparable: true}
	}
	return t.result(value.Compare(t.time))
}

// Level compares the level of an entry.
func (t *Tester) Level(value level.Level) Result {
	if t.level == level.None {
		return Result{Incomparable: true}
	}
	return t.result(cmp.Compare(value, t.level))
}

func (t *Tester) result(order int) Result {
	switch t.Operator {
	case Less:
		return Result{Holds: order < 0}
	case AtMost:
		return Result{Holds: order <= 0}
	case Greater:
		return Result{Holds: order > 0}
	case AtLeast:
		return Result{Holds: order >= 0}
	default:
		return Result{Holds: order == 0}
	}
}

// An IncomparableError tells that a value is not of the type that a condition asks about.
type IncomparableError struct {
	Condition *Condition
	Value     []byte
}

func (e *IncomparableError) Error() string {
	c := e.Condition
	return fmt.Sprintf("the field %q has %.40q, which cannot be compared with %.40q, as that is %v", c.Path, e.Value, c.Value, c.kind)
}
