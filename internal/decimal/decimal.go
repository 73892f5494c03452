// Package decimal has exact numbers, so that 0.1 + 0.2 is 0.3, and a sum is the same in any order.
//
// Up to 38 digits take no allocation. math/big does the rest.
package decimal

import (
	"cmp"
	"math/big"
	"math/bits"
)

// A Number is a coefficient times a power of ten. It never changes. The zero Number is 0.
type Number struct {
	small    uint128
	large    *big.Int // the coefficient without its sign, if it does not fit in small
	exponent int32
	negative bool // never of zero
}

// Of returns a whole number.
func Of(n int64) Number {
	if n < 0 {
		return Number{small: uint128{lo: -uint64(n)}, negative: true}
	}
	return Number{small: uint128{lo: uint64(n)}}
}

func fromBig(coefficient *big.Int, exponent int32) Number {
	n := Number{exponent: exponent, negative: coefficient.Sign() < 0}
	if coefficient.Abs(coefficient).BitLen() > 128 {
		n.large = coefficient
	} else {
		n.small = uint128Of(coefficient)
	}
	return n
}

// big returns a new coefficient, with its sign, for an exponent that is at most n's.
func (n Number) big(exponent int32) *big.Int {
	scaled := big.NewInt(10)
	scaled.Exp(scaled, big.NewInt(int64(n.exponent-exponent)), nil)
	if n.large != nil {
		scaled.Mul(scaled, n.large)
	} else {
		scaled.Mul(scaled, n.small.big())
	}
	if n.negative {
		scaled.Neg(scaled)
	}
	return scaled
}

// Sign returns -1, 0 or 1.
func (n Number) Sign() int {
	switch {
	case n.negative:
		return -1
	case n.small == uint128{} && n.large == nil:
		return 0
	}
	return 1
}

// Neg returns -n.
func (n Number) Neg() Number {
	n.negative = n.Sign() > 0
	return n
}

// Shift returns n times a power of ten.
func (n Number) Shift(power int) Number {
	n.exponent += int32(power)
	return n
}

// Allocated returns about how many bytes n has in the heap.
func (n Number) Allocated() int {
	const header = 64
	if n.large == nil {
		return 0
	}
	return header + cap(n.large.Bits())*bits.UintSize/8
}

// align returns the coefficients of two numbers for the lesser exponent, if they are small.
func align(n, m *Number) (a, b uint128, ok bool) {
	a, b = n.small, m.small
	switch {
	case n.large != nil || m.large != nil:
	case n.exponent > m.exponent:
		a, ok = a.timesPowerOfTen(n.exponent - m.exponent)
	case n.exponent < m.exponent:
		b, ok = b.timesPowerOfTen(m.exponent - n.exponent)
	default:
		ok = true
	}
	return a, b, ok
}

// Add returns n + m.
func (n Number) Add(m Number) Number {
	sum := Number{exponent: min(n.exponent, m.exponent), negative: n.negative}
	a, b, ok := align(&n, &m)
	switch {
	case !ok:
	case n.negative == m.negative:
		sum.small, ok = a.plus(b)
	case a.compare(b) > 0:
		sum.small = a.minus(b)
	default:
		sum.small = b.minus(a)
		sum.negative = m.negative && a != b
	}
	if !ok {
		exact := n.big(sum.exponent)
		return fromBig(exact.Add(exact, m.big(sum.exponent)), sum.exponent)
	}
	return sum
}

// Compare returns -1, 0 or 1 as n is less than m, equal or greater.
func (n Number) Compare(m Number) int {
	a, b, ok := align(&n, &m)
	switch {
	case n.negative != m.negative:
		return cmp.Compare(n.Sign(), m.Sign())
	case !ok:
		exponent := min(n.exponent, m.exponent)
		return n.big(exponent).Cmp(m.big(exponent))
	case n.negative:
		return b.compare(a)
	}
	return a.compare(b)
}

// Times returns n times a factor that is not zero.
func (n Number) Times(factor uint64) Number {
	product, ok := n.small.times(factor)
	if !ok || n.large != nil {
		exact := n.big(n.exponent)
		return fromBig(exact.Mul(exact, new(big.Int).SetUint64(factor)), n.exponent)
	}
	n.small = product
	return n
}

// Leading returns the first four digits of a number that is not zero, and the power of ten of the first.
func (n Number) Leading() (digits, power int) {
	const wanted = 4
	if n.large != nil || n.small.hi != 0 {
		var room [maxSmallDigits]byte
		all, exponent := n.digits(room[:0])
		for _, digit := range append(all, "000"...)[:wanted] {
			digits = 10*digits + int(digit-'0')
		}
		return digits, len(all) - 1 + exponent
	}
	coefficient, length := n.small.lo, lengthOf(n.small.lo)
	if length > wanted {
		coefficient /= powersOfTen[length-wanted]
	} else {
		coefficient *= powersOfTen[wanted-length]
	}
	return int(coefficient), length - 1 + int(n.exponent)
}
