package gunzip

import (
	"errors"
	"math/bits"
)

const (
	maxCodeLength = 15

	// A table is indexed by the next rootBits of input. A longer code leads from
	// there to a subtable, which is indexed by the bits that follow.
	rootBits = 10
	subBits  = maxCodeLength - rootBits

	numLiterals  = 288 // with the end of a block and the lengths
	numDistances = 32
	endOfBlock   = 256
)

var errCodes = errors.New("invalid Huffman codes")

// An entry tells all about one code:
//
//	bits 0-5    the bits that it takes, with the extra bits after it
//	bits 8-11   those of the code alone
//	bits 12-15  flags
//	bits 16-31  its value, to which the extra bits are added
type entry uint32

const (
	isLiteral entry = 1 << (12 + iota)
	isSubtable
	isEnd
	isInvalid

	invalid = isInvalid | maxCodeLength
)

func (e entry) size() uint { return uint(e & 63) }

// value returns what the entry stands for, when input starts with its code.
func (e entry) value(input uint64) int {
	return int(e>>16) + int(input&(1<<e.size()-1)>>(e>>8&15))
}

// A table has room for a subtable for each symbol, in a power of two, so that a
// mask can stand in for the bounds check.
type table [1 << 14]entry

func (t *table) lookup(input uint64) entry {
	e := t[input&(1<<rootBits-1)]
	if e&isSubtable != 0 {
		return t[(uint64(e>>16)+input>>rootBits&(1<<subBits-1))%uint64(len(t))]
	}
	return e
}

// build fills the table for the canonical code with the given lengths. It reports
// false if there are more codes than those lengths allow.
func (t *table) build(lengths []uint8, meaning func(symbol int) entry) bool {
	var counts, next [maxCodeLength + 1]int
	for _, length := range lengths {
		counts[length]++
	}
	for length, code := 1, 0; length <= maxCodeLength; length++ {
		next[length] = code
		if code+counts[length] > 1<<length {
			return false
		}
		code = (code + counts[length]) << 1
	}

	used := 0
	allocate := func(size int) (start int) {
		start = used
		for ; used < start+size; used++ {
			t[used] = invalid
		}
		return start
	}
	allocate(1 << rootBits)
	for symbol, length := range lengths {
		if length == 0 {
			continue
		}
		code := int(bits.Reverse16(uint16(next[length])) >> (16 - length))
		next[length]++
		part := t[:1<<rootBits]
		stride := 1 << length
		if length > rootBits {
			root := &t[code&(1<<rootBits-1)]
			if *root&isSubtable == 0 {
				*root = isSubtable | entry(allocate(1<<subBits))<<16
			}
			part = t[*root>>16:][:1<<subBits]
			code >>= rootBits
			stride >>= rootBits
		}
		for e := meaning(symbol) + entry(length)<<8 + entry(length); code < len(part); code += stride {
			part[code] = e
		}
	}
	return true
}

func plainSymbol(symbol int) entry { return entry(symbol) << 16 }

// literalOrLength follows RFC 1951, 3.2.5: after eight lengths, each group of four
// has one more extra bit.
func literalOrLength(symbol int) entry {
	switch n := entry(symbol - endOfBlock - 1); {
	case symbol < endOfBlock:
		return plainSymbol(symbol) | isLiteral
	case symbol == endOfBlock:
		return isEnd
	case n < 8:
		return (3 + n) << 16
	case n < 28:
		extra := n/4 - 1
		return (3+(4+n%4)<<extra)<<16 | extra
	case n == 28:
		return maxMatch << 16
	}
	return isInvalid
}

// distance follows the same section: after four distances, each pair has one more extra bit.
func distance(symbol int) entry {
	switch n := entry(symbol); {
	case n < 4:
		return (1 + n) << 16
	case n < 30:
		extra := n/2 - 1
		return (1+(2+n%2)<<extra)<<16 | extra
	}
	return isInvalid
}
