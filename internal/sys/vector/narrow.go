package vector

import "encoding/binary"

// NarrowASCII copies the start of a UTF-16 text to dst for as long as it is ASCII, a byte for
// each unit, and returns the number of those. It may stop up to 3 units early.
func NarrowASCII(dst, src []byte, bigEndian bool) (n int) {
	shift := uint(0) // brings the low byte of a unit to the bottom
	if bigEndian {
		shift = 8
	}
	units := min(len(dst), len(src)/2)
	others := ^(uint64(0x007f007f007f007f) << shift)
	for n = narrowBlocks(dst[:units], src, others, shift); n+4 <= units; n += 4 {
		word := binary.LittleEndian.Uint64(src[2*n:])
		if word&others != 0 {
			break
		}
		word >>= shift
		word |= word >> 8
		binary.LittleEndian.PutUint32(dst[n:], uint32(word&0xffff|word>>16&0xffff0000))
	}
	return n
}
