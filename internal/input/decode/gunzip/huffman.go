package gunzip

import (
	"errors"
	"math/bits"
)

const (
	maxCodeLength = 15

	// The root of a table is indexed by so many bits of input. A longer code leads from
	// there to a subtable, which is indexed by the rest of maxCodeLength bits.
	literalBits  = 11
	distanceBits = 9

	numLiterals  = 288 // with the end of a block and the lengths
	numDistances = 32
	endOfBlock   = 256
)

var errCodes = errors.New("invalid Huffman codes")

// An entry tells all about the next one or two codes: a literal, two literals, a length, a
// literal and a length, or a distance.
//
//	bits 0-5    the bits that it takes, with the extra bits after the last code
//	bits 6-7    isSubtable, isEnd
//	bits 8-11   the bits of the codes alone
//	bit 13      isMatch
//	bits 14-15  the number of literals
//	bits 16-23  the first literal
//	bits 24-31  the second, or the length less minMatch, to which the extra bits are added
//
// A distance, or the place of a subtable, has all of bits 16-31. An entry with no flag and no
// literal is invalid. The entry of two codes is the sum of theirs.
type entry uint32

const (
	isSubtable entry = 1 << 6
	isEnd      entry = 1 << 7
	isMatch    entry = 1 << 13 // it has a length or a distance
	oneLiteral entry = 1 << 14
	hasLiteral       = 3 * oneLiteral

	// invalid takes all the bits that a code might, so that input which is cut is not called corrupt.
	invalid entry = maxCodeLength
)

func (e entry) size() uint     { return uint(e & 63) }
func (e entry) literals() int  { return int(e & hasLiteral / oneLiteral) }
func (e entry) literal() uint8 { return uint8(e >> 16) }

// extra returns the extra bits, when input starts with the entry's codes. So do length and distance.
func (e entry) extra(input uint64) int    { return int(input & (1<<e.size() - 1) >> (e >> 8 & 15)) }
func (e entry) length(input uint64) int   { return minMatch + int(e>>24) + e.extra(input) }
func (e entry) distance(input uint64) int { return int(e>>16) + e.extra(input) }

// A table has room for a subtable for each symbol.
type (
	literalTable  [1<<literalBits + numLiterals<<(maxCodeLength-literalBits)]entry
	distanceTable [1<<distanceBits + numDistances<<(maxCodeLength-distanceBits)]entry
)

func (t *literalTable) lookup(input uint64) entry  { return lookup(t[:], literalBits, input) }
func (t *distanceTable) lookup(input uint64) entry { return lookup(t[:], distanceBits, input) }

func lookup(table []entry, rootBits uint, input uint64) entry {
	e := table[input&(1<<rootBits-1)]
	if e&isSubtable != 0 {
		return table[uint64(e>>16)+input&(1<<maxCodeLength-1)>>rootBits]
	}
	return e
}

// A code is the bits that stand for a symbol, the first lowest, and that symbol's entry.
type code struct {
	bits  uint32
	entry entry
}

// A codeBook has the codes of an alphabet, by their length and then by their symbol.
type codeBook struct {
	codes    [numLiterals]code
	starts   [maxCodeLength + 2]int // of each length in codes
	literals [maxCodeLength + 1]int // how many of each length are
}

func (b *codeBook) ofLength(length uint) []code { return b.codes[b.starts[length]:b.starts[length+1]] }

// assign gives out the canonical codes of RFC 1951, 3.2.2. It reports false if there are more
// codes than their lengths allow.
func (b *codeBook) assign(lengths []uint8, meanings []entry) bool {
	// Text uses about half of the symbols. They are picked out without a branch.
	var symbols [numLiterals + 1]uint16
	used := 0
	for symbol, length := range lengths {
		symbols[used] = uint16(symbol)
		used += int(length+maxCodeLength) / (maxCodeLength + 1)
	}
	var counts, places [maxCodeLength + 1]int
	for _, symbol := range symbols[:used] {
		counts[lengths[symbol]]++
	}
	start := 0
	for length, count := range counts {
		places[length] = start
		start += count
		b.starts[length+1] = start
	}
	for _, symbol := range symbols[:used] {
		place := &places[lengths[symbol]]
		b.codes[*place].entry = meanings[symbol]
		*place++
	}

	next := 0 // the code, followed by zeros up to 16 bits
	for length := uint(1); length <= maxCodeLength; length++ {
		codes := b.ofLength(length)
		step := 1 << (16 - length)
		literals := 0
		for i := range codes {
			codes[i].bits = uint32(bits.Reverse16(uint16(next)))
			codes[i].entry += entry(length<<8 + length)
			literals += codes[i].entry.literals()
			next += step
		}
		b.literals[length] = literals
	}
	return next <= 1<<16
}

// fill makes the table of the codes. The root for n bits is that for n-1 bits twice over, but
// for the codes and the pairs of codes that take just n bits, so each of those is written once.
func (b *codeBook) fill(table []entry, rootBits uint) {
	table[0] = invalid
	for length := uint(1); length <= rootBits; length++ {
		half := 1 << (length - 1)
		copy(table[half:], table[:half])
		for _, c := range b.ofLength(length) {
			table[c.bits] = c.entry
		}
		for first := uint(1); first < length; first++ {
			if n := b.literals[first]; n > 0 {
				fillPairs(table, b.ofLength(first)[:n], first, b.ofLength(length-first))
			}
		}
	}
	b.fillSubtables(table, rootBits)
}

// fillPairs writes the entries for each of some literals of one length, followed by each of some codes.
func fillPairs(table []entry, literals []code, length uint, seconds []code) {
	for _, second := range seconds {
		e := second.entry
		switch {
		case e&hasLiteral != 0:
			e = e&0xffff | e>>16<<24
		case e&isMatch == 0:
			continue
		}
		after := second.bits << (length & maxCodeLength)
		for _, first := range literals {
			table[first.bits|after] = first.entry + e
		}
	}
}

func (b *codeBook) fillSubtables(table []entry, rootBits uint) {
	used := 1 << rootBits
	size := 1 << (maxCodeLength - rootBits)
	for length := rootBits + 1; length <= maxCodeLength; length++ {
		for _, c := range b.ofLength(length) {
			root := &table[c.bits&(1<<rootBits-1)]
			if *root&isSubtable == 0 {
				*root = isSubtable | entry(used)<<16
				for i := range size {
					table[used+i] = invalid
				}
				used += size
			}
			subtable := table[*root>>16:][:size]
			for i := int(c.bits >> rootBits); i < size; i += 1 << (length - rootBits) {
				subtable[i] = c.entry
			}
		}
	}
}
