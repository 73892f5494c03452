package fields

import (
	"encoding/binary"
	"math/bits"

	"github.com/sgrep/sgrep/internal/sys/vector"
)

// maxPadded is more than the size of any text that a padded holds.
const maxPadded = 8 << 10

// A padded is a copy of a text with room after it, so that words can be read at any of its indexes with no check of bounds.
// That halves the work for each field. A NUL follows the text, and counts as a mark.
type padded struct {
	bytes [maxPadded + 8*leadWords]byte
	marks [maxPadded/8 + 8]byte // a bit for each quote and backslash
}

func (p *padded) set(text []byte) {
	end := copy(p.bytes[:maxPadded-1], text)
	p.bytes[end] = 0
	vector.MarkQuotes(p.marks[:], text)
	p.marks[end/8] |= 1 << (end % 8)
}

func (p *padded) at(i int) byte { return p.bytes[i&(maxPadded-1)] }

// word returns the nth eight bytes from an index on.
func (p *padded) word(i, n int) uint64 {
	return binary.LittleEndian.Uint64((*[8 * leadWords]byte)(p.bytes[i&(maxPadded-1):][:8*leadWords])[8*n:])
}

// nextMark returns the index of the next quote or backslash, or the size of the text.
func (p *padded) nextMark(i int) int {
	for ; ; i = i&^7 + 64 {
		if marks := binary.LittleEndian.Uint64(p.marks[i&(maxPadded-1)>>3:][:8]) >> (i & 7); marks != 0 {
			return i + bits.TrailingZeros64(marks)
		}
	}
}

// endOfDigits returns the index of the next byte that is no digit.
func (p *padded) endOfDigits(i int) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	for ; ; i += 8 {
		word := binary.LittleEndian.Uint64(p.bytes[i&(maxPadded-1):][:8]) ^ ones*'0'
		if others := (word + ones*(0x80-10) | word) & highs; others != 0 {
			return i + bits.TrailingZeros64(others)>>3
		}
	}
}
