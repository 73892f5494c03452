package decimal

import (
	"encoding/binary"
	"math/big"
)

// AppendKey appends bytes that sort as the numbers do. No key is the start of another, so to invert the
// bytes reverses the order.
func (n Number) AppendKey(key []byte) []byte {
	key = append(key, byte(2+n.Sign()))
	if n.Sign() == 0 {
		return key
	}
	var room [maxSmallDigits]byte
	digits, exponent := n.digits(room[:0])
	start := len(key)
	key = binary.BigEndian.AppendUint16(key, uint16(len(digits)+exponent+1<<15))
	key = append(append(key, digits...), 0)
	if n.negative {
		Invert(key[start:])
	}
	return key
}

// Invert flips all bits of a key.
func Invert(key []byte) {
	for i := range key {
		key[i] = ^key[i]
	}
}

// The flags below the exponent in an encoded number.
const (
	negativeFlag = 1 << iota
	wideFlag     // the coefficient is a length and so many bytes, and not a varint
	flagBits     = iota
)

// Encode appends a short form of n that is the same on all machines.
func (n Number) Encode(buf []byte) []byte {
	head := int64(n.exponent) << flagBits
	if n.negative {
		head |= negativeFlag
	}
	if n.large == nil && n.small.hi == 0 {
		return binary.AppendUvarint(binary.AppendVarint(buf, head), n.small.lo)
	}
	coefficient := n.big(n.exponent).Bytes()
	buf = binary.AppendUvarint(binary.AppendVarint(buf, head|wideFlag), uint64(len(coefficient)))
	return append(buf, coefficient...)
}

// Decode reads what [Number.Encode] has appended, from the start of some data.
func Decode(data []byte) (n Number, rest []byte) {
	head, size := binary.Varint(data)
	word, wordSize := binary.Uvarint(data[size:])
	rest = data[size+wordSize:]
	n = Number{small: uint128{lo: word}, exponent: int32(head >> flagBits)}
	if head&wideFlag != 0 {
		n = fromBig(new(big.Int).SetBytes(rest[:word]), n.exponent)
		rest = rest[word:]
	}
	n.negative = head&negativeFlag != 0
	return n, rest
}

// Trimmed returns n without zeros at the end of its coefficient. Equal numbers are then encoded alike.
func (n Number) Trimmed() Number {
	if n.Sign() == 0 {
		return Number{}
	}
	if n.large != nil || n.small.hi != 0 {
		digits, exponent := n.digits(nil)
		trimmed := fromDigits(digits, int32(exponent))
		trimmed.negative = n.negative
		return trimmed
	}
	for n.small.lo%10 == 0 {
		n.small.lo /= 10
		n.exponent++
	}
	return n
}
