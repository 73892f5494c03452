package condition

import (
	"bytes"
	"cmp"
	"strconv"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// A number is exact if it is whole, however long, as ids and times in nanoseconds are.
type number struct {
	whole    []byte // its digits, if it is whole
	negative bool
	value    float64 // if it is not
}

// parseNumber takes one in JSON's syntax, or Infinity.
func parseNumber(text []byte) (n number, ok bool) {
	digits, negative := bytes.CutPrefix(text, []byte{'-'})
	whole := ascii.Digits(digits)
	switch {
	case string(digits) == "Infinity":
	case whole == 0 || whole > 1 && digits[0] == '0':
		return n, false
	case whole == len(digits):
		return number{whole: digits, negative: negative && digits[0] != '0'}, true
	case !isFractionAndExponent(digits[whole:]) || isHash(text):
		return n, false
	}
	n.value, _ = strconv.ParseFloat(string(text), 64) // one that is too large is infinite
	return n, true
}

// parseShort takes the usual number: no sign, no exponent, and at most 15 digits. A float64 holds those
// digits and the power of ten exactly, so their quotient is what [strconv.ParseFloat] gives.
func parseShort(text []byte) (_ float64, ok bool) {
	const longest = 15
	if len(text) == 0 || len(text) > longest || text[0] == '0' && len(text) > 1 && text[1] != '.' {
		return 0, false
	}
	var digits, scale int64 // the scale is zero before the point
	for i, c := range text {
		switch {
		case ascii.IsDigit(c):
			digits = 10*digits + int64(c-'0')
			scale *= 10
		case c == '.' && scale == 0 && i > 0 && i < len(text)-1:
			scale = 1
		default:
			return 0, false
		}
	}
	if scale == 0 {
		return float64(digits), true
	}
	return float64(digits) / float64(scale), true
}

// isFractionAndExponent allows either to be left out.
func isFractionAndExponent(text []byte) bool {
	if ascii.At(text, 0) == '.' && ascii.IsDigit(ascii.At(text, 1)) {
		text = text[1+ascii.Digits(text[1:]):]
	}
	if ascii.At(text, 0)|0x20 != 'e' {
		return len(text) == 0
	}
	exponent := text[1:]
	if sign := ascii.At(exponent, 0); sign == '+' || sign == '-' {
		exponent = exponent[1:]
	}
	return len(exponent) > 0 && ascii.Digits(exponent) == len(exponent)
}

// parseLooseNumber also takes what JSON does not: 09, +5 and .5.
func parseLooseNumber(text []byte) (n number, ok bool) {
	if n, ok := parseNumber(text); ok {
		return n, true
	}
	digits, negative := bytes.CutPrefix(text, []byte{'-'})
	if !negative {
		digits = bytes.TrimPrefix(digits, []byte{'+'})
	}
	if len(digits) == 0 || digits[0] != '.' && digits[0]-'0' > 9 {
		return n, false
	}
	digits = bytes.TrimLeft(digits, "0")
	if len(digits) == 0 || digits[0]-'0' > 9 {
		digits = append([]byte{'0'}, digits...)
	}
	if negative {
		digits = append([]byte{'-'}, digits...)
	}
	return parseNumber(digits)
}

func (n *number) float() float64 {
	if n.whole == nil {
		return n.value
	}
	value, ok := parseShort(n.whole)
	if !ok {
		value, _ = strconv.ParseFloat(string(n.whole), 64)
	}
	if n.negative {
		return -value
	}
	return value
}

func (n *number) compare(other *number) int {
	if n.whole == nil || other.whole == nil || n.negative != other.negative {
		return cmp.Compare(n.float(), other.float())
	}
	order := cmp.Or(cmp.Compare(len(n.whole), len(other.whole)), bytes.Compare(n.whole, other.whole))
	if n.negative {
		return -order
	}
	return order
}
