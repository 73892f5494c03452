package gunzip

import (
	"bytes"
	"errors"
	"slices"
)

var errBlock = errors.New("invalid block")

// The kinds of block.
const (
	storedBlock = iota
	fixedCodes
	dynamicCodes
)

func (r *Reader) blockHeader() {
	r.final = r.take(1) == 1
	switch r.take(2) {
	case storedBlock:
		r.align()
		r.stored = int(r.take(16))
		r.phase = inStoredBlock
		if r.take(16) != uint32(r.stored)^0xffff {
			r.fail(errBlock)
		}
	case fixedCodes:
		run := func(length uint8, n int) []uint8 { return bytes.Repeat([]uint8{length}, n) }
		r.lengths = codeLengths(slices.Concat(run(8, 144), run(9, 112), run(7, 24), run(8, 8), run(5, numDistances)))
		r.useCodes()
	case dynamicCodes:
		r.readCodes()
	default:
		r.fail(errBlock)
	}
}

func (r *Reader) endBlock() {
	r.phase = atBlockHeader
	if r.final {
		r.phase = atTrailer
	}
}

func (r *Reader) copyStored() {
	switch {
	case r.stored == 0:
		r.endBlock()
	case r.count > 0:
		r.window[r.end] = byte(r.bits)
		r.drop(8)
		r.end++
		r.stored--
	case r.pos == len(r.in):
		r.mustRefill()
	default:
		n := copy(r.window[r.end:min(r.end+r.stored, max(r.limit, r.end+minRoom))], r.in[r.pos:])
		r.end += n
		r.stored -= n
		r.pos += n
		r.bits = 0
	}
}

// codeLengths has the length of each code for a literal or a length, and then for a distance.
type codeLengths [numLiterals + numDistances]uint8

func (l *codeLengths) valid() bool { return slices.Max(l[:]) <= maxCodeLength }

func (r *Reader) useCodes() {
	r.phase = inCodedBlock
	if !r.literals.build(r.lengths[:numLiterals], literalOrLength) || !r.distances.build(r.lengths[numLiterals:], distance) {
		r.fail(errCodes)
	}
}

// readCodes reads the lengths of a block's codes, which are themselves in a code.
func (r *Reader) readCodes() {
	literals := 257 + int(r.take(5))
	distances := 1 + int(r.take(5))
	numLengthCodes := 4 + r.take(4)
	var lengthsOfLengths [19]uint8
	for _, symbol := range []int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}[:numLengthCodes] {
		lengthsOfLengths[symbol] = uint8(r.take(3))
	}
	code := &r.distances // which is free until the end
	if !code.build(lengthsOfLengths[:], plainSymbol) {
		r.fail(errCodes)
	}

	var buf [numLiterals + numDistances]uint8
	lengths := buf[:0]
	for len(lengths) < literals+distances && r.err == nil {
		r.load()
		e := code.lookup(r.bits)
		if e.size() > r.count {
			r.mustRefill()
			continue
		}
		r.drop(e.size())
		length := uint8(e >> 16)
		times := uint32(1)
		switch {
		case e&isInvalid != 0, length == 16 && len(lengths) == 0:
			r.fail(errCodes)
		case length == 16:
			length = lengths[len(lengths)-1]
			times = 3 + r.take(2)
		case length == 17:
			length = 0
			times = 3 + r.take(3)
		case length == 18:
			length = 0
			times = 11 + r.take(7)
		}
		for range times {
			lengths = append(lengths, length)
		}
	}
	if len(lengths) != literals+distances {
		r.fail(errCodes)
	}
	if r.err == nil {
		r.lengths = codeLengths{}
		copy(r.lengths[:], lengths[:literals])
		copy(r.lengths[numLiterals:], lengths[literals:])
		r.useCodes()
	}
}
