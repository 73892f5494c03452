package decimal

import (
	"cmp"
	"encoding/binary"
	"math/big"
	"math/bits"
	"strconv"
)

const (
	wordDigits     = 19 // that always fit in 64 bits
	maxSmallDigits = 39 // of 128 bits
)

var powersOfTen = [wordDigits + 1]uint64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
}

// lengthOf returns the number of digits of a positive number.
func lengthOf(n uint64) int {
	length := bits.Len64(n) * 1233 >> 12 // times log10(2)
	if n >= powersOfTen[length] {
		length++
	}
	return length
}

// A uint128's operations report whether the result fits.
type uint128 struct{ hi, lo uint64 }

func uint128Of(n *big.Int) uint128 {
	var b [16]byte
	n.FillBytes(b[:])
	return uint128{hi: binary.BigEndian.Uint64(b[:]), lo: binary.BigEndian.Uint64(b[8:])}
}

func (a uint128) big() *big.Int {
	return new(big.Int).SetBytes(binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(nil, a.hi), a.lo))
}

func (a uint128) compare(b uint128) int {
	if a.hi != b.hi {
		return cmp.Compare(a.hi, b.hi)
	}
	return cmp.Compare(a.lo, b.lo)
}

func (a uint128) plus(b uint128) (_ uint128, fits bool) {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	hi, carry := bits.Add64(a.hi, b.hi, carry)
	return uint128{hi, lo}, carry == 0
}

// minus takes a number that is at most a.
func (a uint128) minus(b uint128) uint128 {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	return uint128{a.hi - b.hi - borrow, lo}
}

func (a uint128) times(factor uint64) (_ uint128, fits bool) {
	middle, lo := bits.Mul64(a.lo, factor)
	over, hi := bits.Mul64(a.hi, factor)
	hi, carry := bits.Add64(hi, middle, 0)
	return uint128{hi, lo}, over|carry == 0
}

func (a uint128) timesPowerOfTen(power int32) (_ uint128, fits bool) {
	for fits = true; power > 0 && fits; power -= wordDigits {
		a, fits = a.times(powersOfTen[min(power, wordDigits)])
	}
	return a, fits
}

func (a uint128) appendDigits(buf []byte) []byte {
	if a.hi == 0 {
		return strconv.AppendUint(buf, a.lo, 10)
	}
	word := powersOfTen[wordDigits]
	lo, last := bits.Div64(a.hi%word, a.lo, word)
	buf = uint128{a.hi / word, lo}.appendDigits(buf)
	for i := wordDigits - 1; i >= 0; i-- {
		buf = append(buf, '0'+byte(last/powersOfTen[i]%10))
	}
	return buf
}
