package condition

import (
	"bytes"
	"math"
	"strconv"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/quantity"
)

// parseDuration takes numbers with units, such as 50ms, 1m30s, 2d or 1.5 s, and returns nanoseconds.
func parseDuration(text []byte) (sum float64, ok bool) {
	rest, negative := bytes.CutPrefix(text, []byte{'-'})
	for rest = bytes.TrimPrefix(rest, []byte{'+'}); len(rest) > 0; {
		amount, name, after := cutQuantity(rest)
		unit := quantity.TimeUnit(name)
		if unit == 0 {
			return 0, false
		}
		sum += math.Round(amount * float64(unit))
		rest = ascii.TrimBlanks(after)
		ok = true
	}
	if negative {
		sum = -sum
	}
	return sum, ok
}

// parseSize takes a number with a unit, and returns bytes.
func parseSize(text []byte) (_ float64, ok bool) {
	amount, name, rest := cutQuantity(text)
	unit := quantity.SizeUnit(name)
	switch {
	case unit == 0 || len(rest) > 0:
		return 0, false
	case unit == 1:
		return amount, true
	}
	return math.Round(amount * float64(unit)), true
}

// cutQuantity reads a number and the word after it. Without a number, that word is empty.
func cutQuantity(text []byte) (amount float64, unit, rest []byte) {
	size := ascii.Count(text, func(c byte) bool { return ascii.IsDigit(c) || c == '.' })
	if size == 0 || size == len(text) {
		return 0, nil, text
	}
	amount, err := strconv.ParseFloat(string(text[:size]), 64)
	if err != nil {
		return 0, nil, text
	}
	unit, rest = quantity.CutUnit(text[size:])
	return amount, unit, rest
}

// unitInName returns the unit that a field's name gives its plain numbers, in nanoseconds or bytes. It is zero if there is none.
func unitInName(path string, of kind) float64 {
	switch unit, areBytes := quantity.UnitsInName(path); {
	case of == aSize && areBytes:
		return 1
	case of == aDuration:
		return float64(unit)
	}
	return 0
}
