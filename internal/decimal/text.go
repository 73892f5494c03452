package decimal

import (
	"bytes"
	"math/big"
	"strconv"
	"strings"
)

// These limits keep a sum short. They leave room for any float64.
const (
	maxLength   = 400 // of a number's text
	maxExponent = 400
)

// Parse reads a number such as 12, -0.5, +.5, 007 or 1.5e-3.
func Parse(text []byte) (n Number, ok bool) {
	n, rest, ok := Cut(text)
	if ok && len(rest) > 1 && rest[0]|0x20 == 'e' {
		power, err := strconv.Atoi(string(rest[1:]))
		return n.Shift(power), err == nil && -maxExponent <= power && power <= maxExponent
	}
	return n, ok && len(rest) == 0
}

// Cut reads a number without an exponent from the start of a text.
func Cut(text []byte) (n Number, rest []byte, ok bool) {
	start := 0
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		start++
	}
	coefficient, end := readDigits(0, text, start)
	length := end - start
	if end < len(text) && text[end] == '.' {
		point := end
		coefficient, end = readDigits(coefficient, text, point+1)
		length += end - point - 1
		n.exponent = int32(point + 1 - end)
	}
	n.small.lo = coefficient
	if length == 0 || length > maxLength {
		return Number{}, text, false
	}
	if length > wordDigits {
		n = fromDigits(text[start:end], n.exponent)
	}
	if text[0] == '-' {
		n = n.Neg()
	}
	return n, text[end:], true
}

// readDigits appends those from an index on to a number, which may overflow.
func readDigits(n uint64, text []byte, i int) (_ uint64, end int) {
	for ; uint(i) < uint(len(text)) && text[i]-'0' < 10; i++ {
		n = 10*n + uint64(text[i]-'0')
	}
	return n, i
}

// fromDigits passes over a point among them.
func fromDigits(digits []byte, exponent int32) Number {
	n := Number{exponent: exponent}
	for _, digit := range digits {
		if digit == '.' {
			continue
		}
		tens, tensFit := n.small.times(10)
		sum, sumFits := tens.plus(uint128{lo: uint64(digit - '0')})
		if !tensFit || !sumFits {
			coefficient, _ := new(big.Int).SetString(strings.Replace(string(digits), ".", "", 1), 10)
			return fromBig(coefficient, exponent)
		}
		n.small = sum
	}
	return n
}

// digits appends those of the coefficient to an empty buffer, without any zeros at the end. It also
// returns the power of ten of the last.
func (n Number) digits(buf []byte) (digits []byte, exponent int) {
	if n.large != nil {
		buf = n.large.Append(nil, 10)
	} else {
		buf = n.small.appendDigits(buf)
	}
	digits = bytes.TrimRight(buf, "0")
	return digits, int(n.exponent) + len(buf) - len(digits)
}

// Append appends n with all its digits and no exponent. A whole number has no point.
func (n Number) Append(buf []byte) []byte {
	if n.Sign() == 0 {
		return append(buf, '0')
	}
	if n.negative {
		buf = append(buf, '-')
	}
	var room [maxSmallDigits]byte
	digits, exponent := n.digits(room[:0])
	switch whole := len(digits) + exponent; {
	case exponent >= 0:
		return appendZeros(append(buf, digits...), exponent)
	case whole > 0:
		buf = append(buf, digits[:whole]...)
		return append(append(buf, '.'), digits[whole:]...)
	default:
		return append(appendZeros(append(buf, "0."...), -whole), digits...)
	}
}

func appendZeros(buf []byte, n int) []byte {
	for range n {
		buf = append(buf, '0')
	}
	return buf
}

func (n Number) String() string { return string(n.Append(nil)) }

// Float returns the nearest float64, which may be infinite.
func (n Number) Float() float64 {
	const exactInFloat = 1 << 53
	if n.large == nil && n.small.hi == 0 && n.small.lo < exactInFloat && -wordDigits <= n.exponent && n.exponent <= 0 {
		return float64(n.Sign()) * float64(n.small.lo) / float64(powersOfTen[-n.exponent]) // both are exact
	}
	var room [32]byte
	f, _ := strconv.ParseFloat(string(n.Append(room[:0])), 64)
	return f
}
