package decimal

import (
	"math/bits"
	"strconv"
)

const (
	furtherDigits = 40 // after those of the dividend, in which a quotient may end
	floatDigits   = 15 // that a float64 always keeps
)

// Div returns n divided by a number that is not zero. The quotient is exact if it ends. Otherwise it is the
// shortest spelling of the nearest float64, as other programs print it, or the nearest whole number if that is closer.
func (n Number) Div(divisor uint64) Number {
	var dividendRoom [maxSmallDigits]byte
	var quotientRoom [maxSmallDigits + furtherDigits]byte
	dividend, exponent := n.digits(dividendRoom[:0])
	quotient := quotientRoom[:0]
	var digit, remainder uint64
	for i := 0; i < len(dividend) || remainder != 0 && (i < len(dividend)+furtherDigits || exponent >= 0); i++ {
		next, _ := uint128{lo: remainder}.times(10)
		if i < len(dividend) {
			next, _ = next.plus(uint128{lo: uint64(dividend[i] - '0')})
		} else {
			exponent--
		}
		digit, remainder = bits.Div64(next.hi, next.lo, divisor)
		if digit > 0 || len(quotient) > 0 {
			quotient = append(quotient, '0'+byte(digit))
		}
	}
	var result Number
	switch whole := len(quotient) + exponent; {
	case remainder == 0:
		result = fromDigits(quotient, int32(exponent))
	case whole > floatDigits:
		result = fromDigits(quotient[:whole], 0).Add(Of(int64(quotient[whole]-'0') / 5))
	default:
		result = asFloat(quotient, whole)
	}
	if n.negative {
		return result.Neg()
	}
	return result
}

// asFloat returns the shortest number that stands for the same float64 as some digits, of which so
// many are before the point. It only cuts them short if they are too small for a float64.
func asFloat(digits []byte, whole int) Number {
	const (
		decisive    = 25 // more digits hardly ever change the float
		leastNormal = 0x1p-1022
	)
	digits = digits[:min(len(digits), decisive)]
	exponent := whole - len(digits)
	var room [32]byte
	text := strconv.AppendInt(append(append(room[:0], digits...), 'e'), int64(exponent), 10)
	f, _ := strconv.ParseFloat(string(text), 64)
	if f < leastNormal {
		return fromDigits(digits, int32(exponent))
	}
	short, _ := Parse(strconv.AppendFloat(room[:0], f, 'e', -1, 64))
	return short
}
