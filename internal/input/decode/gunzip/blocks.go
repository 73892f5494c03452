package gunzip

import (
	"errors"
	"slices"
)

// maxBlockHeader is more bytes than a block's header takes: 17 bits, 3 for each of the 19 codes of
// lengths, and at most 7 for each length, or 14 for the last.
const maxBlockHeader = 320

var errBlock = errors.New("invalid block")

// The kinds of block.
const (
	storedBlock = iota
	fixedCodes
	dynamicCodes
)

// codeLengths has the length of each code for a literal or a length, and then for a distance.
type codeLengths [numLiterals + numDistances]uint8

func (l *codeLengths) valid() bool { return slices.Max(l[:]) <= maxCodeLength }

// fixedLengths are those of RFC 1951, 3.2.6.
func fixedLengths() (l codeLengths) {
	for symbol := range l {
		switch {
		case symbol >= numLiterals:
			l[symbol] = 5
		case symbol < 144, symbol >= 280:
			l[symbol] = 8
		case symbol < endOfBlock:
			l[symbol] = 9
		default:
			l[symbol] = 7
		}
	}
	return l
}

func (d *decoder) blockHeader() {
	d.final = d.take(1) == 1
	switch d.take(2) {
	case storedBlock:
		d.align()
		d.stored = int(d.take(16))
		d.phase = inStoredBlock
		if d.take(16) != uint32(d.stored)^0xffff {
			d.fail(errBlock)
		}
	case fixedCodes:
		d.phase = inCodedBlock
		if !d.fixed { // a sender that flushes each line has many such blocks in a row
			d.lengths = fixedLengths()
			d.useCodes()
			d.fixed = true
		}
	case dynamicCodes:
		d.fixed = false
		d.readCodes()
	default:
		d.fail(errBlock)
	}
}

func (d *decoder) endBlock() {
	d.phase = atBlockHeader
	if d.final {
		d.phase = atTrailer
	}
}

func (d *decoder) copyStored() {
	switch {
	case d.stored == 0:
		d.endBlock()
	case d.count > 0:
		d.window[d.end] = byte(d.bits)
		d.drop(8)
		d.end++
		d.stored--
	case d.pos == len(d.in):
		d.mustRefill()
	default:
		n := copy(d.window[d.end:min(d.end+d.stored, d.limit)], d.in[d.pos:])
		d.end += n
		d.stored -= n
		d.pos += n
		d.bits = 0
	}
}

// useCodes begins a block whose codes have d.lengths.
func (d *decoder) useCodes() {
	d.phase = inCodedBlock
	d.build(d.literals[:], literalBits, d.lengths[:numLiterals], meanings().literals[:])
	d.build(d.distances[:], distanceBits, d.lengths[numLiterals:], meanings().distances[:])
}

func (d *decoder) build(table []entry, rootBits uint, lengths []uint8, meanings []entry) {
	if !d.book.assign(lengths, meanings) {
		d.fail(errCodes)
		return
	}
	d.book.fill(table, rootBits)
}

// readCodes reads the lengths of a block's codes, which are themselves in a code.
func (d *decoder) readCodes() {
	literals := 257 + int(d.take(5))
	distances := 1 + int(d.take(5))
	var lengthsOfLengths [numLengthCodes]uint8
	for _, symbol := range []uint8{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}[:4+d.take(4)] {
		lengthsOfLengths[symbol] = uint8(d.take(3))
	}
	var table lengthTable
	d.build(table[:], lengthBits, lengthsOfLengths[:], meanings().codeLengths[:])

	var lengths codeLengths
	d.readLengths(lengths[:literals+distances], &table)
	if d.err == nil {
		d.lengths = codeLengths{}
		copy(d.lengths[:], lengths[:literals])
		copy(d.lengths[numLiterals:], lengths[literals:])
		d.useCodes()
	}
}

// lengthBits is the most that the code of a length takes, so that its table has only a root.
const lengthBits = 7

type lengthTable [1 << lengthBits]entry

// readLengths fills lengths, which must be zeros.
func (d *decoder) readLengths(lengths []uint8, table *lengthTable) {
	for i := 0; i < len(lengths) && d.err == nil; {
		if d.count < maxCodeLength {
			d.load()
		}
		e := table[d.bits%uint64(len(table))]
		if e.size() > d.count {
			d.mustRefill()
			continue
		}
		d.drop(e.size())
		switch symbol := uint8(e >> 16); {
		case e&isMatch == 0, symbol == 16 && i == 0:
			d.fail(errCodes)
		case symbol < 16:
			lengths[i] = symbol
			i++
		case symbol == 16:
			for end := i + 3 + int(d.take(2)); i < end; i++ {
				if i < len(lengths) {
					lengths[i] = lengths[i-1]
				}
			}
		case symbol == 17:
			i += 3 + int(d.take(3))
		default:
			i += 11 + int(d.take(7))
		}
		if i > len(lengths) {
			d.fail(errCodes)
		}
	}
}
