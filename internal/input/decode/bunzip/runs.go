package bunzip

import (
	"encoding/binary"
	"hash/crc32"
	"math/bits"
)

// A runExpander puts out the text of a block, in which four equal bytes are followed by the
// number of further ones.
type runExpander struct {
	text    []byte
	last    byte
	equal   int // how many bytes in a row have been last
	pending int // how many more of it are to be put out

	sum, want uint32
}

// expand fills p as far as it can, and returns 0 at the end of the block.
func (e *runExpander) expand(p []byte) (n int) {
	text, last, equal := e.text, e.last, e.equal
	for n < len(p) {
		if e.pending > 0 {
			count := min(e.pending, len(p)-n)
			fill(p[n:], count, last)
			e.pending -= count
			n += count
			continue
		}
		if len(text) == 0 {
			break
		}
		if equal == 4 {
			e.pending = int(text[0])
			text = text[1:]
			equal = 0
			continue
		}
		var copied int
		copied, equal = copyUntilRun(p[n:], text, last, equal)
		last = text[copied-1]
		text = text[copied:]
		n += copied
	}
	e.text = text
	e.last = last
	e.equal = equal
	e.addToSum(p[:n])
	return n
}

// copyUntilRun stops after the fourth equal byte, or at the end of either slice.
func copyUntilRun(dst, src []byte, last byte, equal int) (copied, nowEqual int) {
	src = src[:min(len(src), len(dst))]
	for i, c := range src {
		dst[i] = c
		equal++
		if c != last {
			equal = 1
		}
		if equal == 4 {
			return i + 1, equal
		}
		last = c
	}
	return len(src), equal
}

// addToSum uses the processor's CRC-32, which differs from bzip2's in the order of the bits.
func (e *runExpander) addToSum(p []byte) {
	mirror(p)
	e.sum = crc32.Update(e.sum, crc32.IEEETable, p)
	mirror(p)
}

// mirror reverses the bits of each byte.
func mirror(p []byte) {
	for ; len(p) >= 8; p = p[8:] {
		binary.BigEndian.PutUint64(p, bits.Reverse64(binary.LittleEndian.Uint64(p)))
	}
	for i, c := range p {
		p[i] = bits.Reverse8(c)
	}
}

// intact reports whether what has been put out has the block's checksum.
func (e *runExpander) intact() bool { return bits.Reverse32(e.sum) == e.want }
