// Package quantity reads the numbers in logs exactly, with their units: 12, 1m30s, 4 KiB.
package quantity

import (
	"bytes"
	"fmt"
	"time"

	"github.com/sgrep/sgrep/internal/decimal"
	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// A Kind is what is measured. Several can be joined with |.
type Kind uint8

// The kinds. A zero without a unit is of none, as it goes with all.
const (
	Plain Kind = 1 << iota
	Duration
	Size
	Time // in seconds since 1970; a [Reader] gives none
)

// A Quantity is a number from a field. A size is in bytes, and a duration in the reader's [Reader.TimeUnit].
type Quantity struct {
	Amount decimal.Number
	Kind   Kind
}

// A Reader reads the values of one field. Any thread may use it.
type Reader struct {
	// TimeUnit is the one in the field's name, as in took_ms, or else a second.
	TimeUnit time.Duration

	plain Kind // of a number without a unit
}

// NewReader takes the path of the field, which may name the unit of its plain numbers.
func NewReader(path string) Reader {
	switch unit, areBytes := UnitsInName(path); {
	case areBytes && unit != 0: // as bytes_per_second
	case areBytes:
		return Reader{TimeUnit: time.Second, plain: Size}
	case unit != 0:
		return Reader{TimeUnit: unit, plain: Duration}
	}
	return Reader{TimeUnit: time.Second, plain: Plain}
}

// Read takes a number, a duration or a size.
func (r Reader) Read(text []byte) (_ Quantity, ok bool) {
	if n, ok := decimal.Parse(text); ok {
		if r.plain == Plain && n.Sign() == 0 {
			return Quantity{}, true
		}
		return Quantity{Amount: n, Kind: r.plain}, true
	}
	if nanoseconds, ok := readDuration(text); ok {
		return Quantity{Amount: nanoseconds.Div(uint64(r.TimeUnit)), Kind: Duration}, true
	}
	n, rest, ok := decimal.Cut(text)
	name, rest := CutUnit(rest)
	unit := SizeUnit(name)
	if !ok || unit == 0 || len(rest) > 0 {
		return Quantity{}, false
	}
	return Quantity{Amount: n.Times(unit), Kind: Size}, true
}

// readDuration takes numbers with units, such as 50ms, 1m30s or -1.5 s.
func readDuration(text []byte) (nanoseconds decimal.Number, ok bool) {
	rest, negative := bytes.CutPrefix(text, []byte{'-'})
	for len(rest) > 0 {
		n, after, isNumber := decimal.Cut(rest)
		name, after := CutUnit(after)
		unit := TimeUnit(name)
		if !isNumber || unit == 0 || rest[0] == '-' {
			return nanoseconds, false
		}
		nanoseconds = nanoseconds.Add(n.Times(uint64(unit)))
		rest = ascii.TrimBlanks(after)
		ok = true
	}
	if negative {
		return nanoseconds.Neg(), ok
	}
	return nanoseconds, ok
}

// IsNothing reports whether a value is a usual way to say that there is none.
func IsNothing(text []byte) bool {
	switch string(text) {
	case "", "-", "null", "<nil>":
		return true
	}
	return false
}

// A NoNumberError is the warning for a value that a [Reader] does not take.
type NoNumberError struct {
	Field string
	Value []byte
}

func (e *NoNumberError) Error() string {
	return fmt.Sprintf("the field %q has %.40q, which is no number, duration or size, so it is left out", e.Field, e.Value)
}
