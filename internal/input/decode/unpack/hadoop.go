package unpack

import "encoding/binary"

// Hadoop's Snappy and LZ4 files have no mark. They are blocks, each of which starts with the size of
// its text. Chunks follow, each with its own size and then bare compressed data. So the first chunk
// is checked step by step: each step must be whole, and copy only from text that is there.

const (
	// maxHadoopBlock is far more than Hadoop's buffers hold, which is 256 KiB by default.
	maxHadoopBlock = 64 << 20

	// minHadoopChunk is the least text in a chunk that is not all of its block.
	minHadoopChunk = 4 << 10

	// enoughCopies make a chunk certain whose end has not been seen.
	enoughCopies = 16
)

// A step of bare Snappy or LZ4 data has some literal bytes, or copies earlier text, or both.
type step struct {
	size             int // of the step itself, with the literals
	literals         int
	copied, distance int
}

func isHadoopSnappy(head []byte) bool {
	c, ok := firstHadoopChunk(head)
	if !ok {
		return false
	}
	text, n := binary.Uvarint(c.data)
	if n <= 0 || text > uint64(c.blockText) {
		return false
	}
	c.data = c.data[n:]
	made, ok := c.check(snappyStep)
	return ok && (!c.whole || made == int(text))
}

func isHadoopLZ4(head []byte) bool {
	c, ok := firstHadoopChunk(head)
	if ok {
		_, ok = c.check(lz4Step)
	}
	return ok
}

type hadoopChunk struct {
	data      []byte
	whole     bool // whether that is all of it
	blockText int
}

func firstHadoopChunk(head []byte) (c hadoopChunk, ok bool) {
	const header = 8
	if len(head) <= header {
		return c, false
	}
	text, packed := binary.BigEndian.Uint32(head), binary.BigEndian.Uint32(head[4:])
	if text == 0 || text > maxHadoopBlock || packed == 0 || packed > 32+text+text/6 {
		return c, false
	}
	data := head[header:]
	return hadoopChunk{data: data[:min(len(data), int(packed))], whole: len(data) >= int(packed), blockText: int(text)}, true
}

// check reports whether the chunk is made of valid steps, and returns the size of their text.
func (c *hadoopChunk) check(next func(data []byte) step) (made int, ok bool) {
	copies := 0
	data := c.data
	for len(data) > 0 {
		s := next(data)
		if s.size > len(data) {
			break
		}
		made += s.literals
		if s.copied > 0 && (s.distance == 0 || s.distance > made) || made+s.copied > c.blockText {
			return made, false
		}
		made += s.copied
		copies += min(s.copied, 1)
		data = data[s.size:]
	}
	if !c.whole {
		return made, copies >= enoughCopies
	}
	return made, len(data) == 0 && (made == c.blockText || made >= minHadoopChunk && copies >= enoughCopies)
}

// snappyStep reads an element of Snappy. Its size is more than data has if it is cut.
func snappyStep(data []byte) step {
	const longLiterals = 60 // from which the number of literals follows the tag
	var padded [5]byte
	copy(padded[:], data)
	high, number := int(data[0]>>2), binary.LittleEndian.Uint32(padded[1:])
	switch data[0] & 3 {
	case 1:
		return step{size: 2, copied: 4 + high&7, distance: high>>3<<8 | int(number&0xff)}
	case 2:
		return step{size: 3, copied: 1 + high, distance: int(number & 0xffff)}
	case 3:
		return step{size: 5, copied: 1 + high, distance: int(min(number, maxHadoopBlock))}
	}
	if high < longLiterals {
		return step{size: 2 + high, literals: 1 + high}
	}
	digits := 1 + high - longLiterals
	literals := 1 + int(min(number&(1<<(8*digits)-1), maxHadoopBlock))
	return step{size: 1 + digits + literals, literals: literals}
}

// lz4Step is snappyStep for a sequence of LZ4. The last one has only literals.
func lz4Step(data []byte) step {
	const leastCopy = 4
	s := step{size: 1}
	length := func(nibble byte) int {
		n := int(nibble)
		for more := nibble == 15; more; s.size++ {
			more = false
			if s.size < len(data) {
				n += int(data[s.size])
				more = data[s.size] == 255
			}
		}
		return n
	}
	s.literals = length(data[0] >> 4)
	s.size += s.literals
	if s.size == len(data) {
		return s
	}
	s.size += 2
	if s.size <= len(data) {
		s.distance = int(binary.LittleEndian.Uint16(data[s.size-2:]))
		s.copied = leastCopy + length(data[0]&15)
	}
	return s
}
