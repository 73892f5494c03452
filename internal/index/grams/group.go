package grams

import "encoding/binary"

// A Group is some filters of one size, transposed: row r has bit r of each. A query then reads one short
// row for each n-gram, and not a part of each filter.
//
// The rows follow each other without padding, and the bits of a byte count from the lowest.
type Group struct {
	Size  int // of each filter, in bytes; a multiple of 8
	Width int // the number of filters
}

// Bytes returns the size of all filters.
func (g Group) Bytes() int { return g.Size * g.Width }

// Pack appends the rows for filters that follow each other.
func (g Group) Pack(rows, filters []byte) []byte { return transpose(rows, filters, g.Width, 8*g.Size) }

// Unpack is the reverse of Pack.
func (g Group) Unpack(filters, rows []byte) []byte {
	return transpose(filters, rows, 8*g.Size, g.Width)
}

// transpose appends the columns of a matrix of bits as rows. It works on squares of 64 by 64.
func transpose(out, matrix []byte, height, width int) []byte {
	start := len(out)
	out = append(out, make([]byte, len(matrix))...)
	for left := 0; left < width; left += 64 {
		columns := min(width-left, 64)
		for top := 0; top < height; top += 64 {
			var square [64]uint64
			for i := range min(height-top, 64) {
				square[i] = bitsAt(matrix, (top+i)*width+left, columns)
			}
			transposeSquare(&square)
			for i, word := range square[:columns] {
				addBits(out[start:], (left+i)*height+top, word)
			}
		}
	}
	return out
}

// transposeSquare swaps the upper right quarter with the lower left, and then does so within each quarter.
func transposeSquare(square *[64]uint64) {
	mask := uint64(1<<32 - 1)
	for half := 32; half > 0; half /= 2 {
		for i := 0; i < 64; i = (i + half + 1) &^ half {
			differ := (square[i]>>half ^ square[i+half]) & mask
			square[i] ^= differ << half
			square[i+half] ^= differ
		}
		mask ^= mask << (half / 2)
	}
}

// bitsAt returns up to 64 bits, from a bit on. The data must be whole words.
func bitsAt(data []byte, bit, n int) uint64 {
	at, shift := bit/64*8, bit%64
	word := binary.LittleEndian.Uint64(data[at:]) >> shift
	if shift+n > 64 {
		word |= binary.LittleEndian.Uint64(data[at+8:]) << (64 - shift)
	}
	return word & (1<<n - 1)
}

// addBits sets those of a word, from a bit on.
func addBits(data []byte, bit int, word uint64) {
	at, shift := bit/64*8, bit%64
	binary.LittleEndian.PutUint64(data[at:], binary.LittleEndian.Uint64(data[at:])|word<<shift)
	if rest := word >> (64 - shift); rest != 0 {
		binary.LittleEndian.PutUint64(data[at+8:], binary.LittleEndian.Uint64(data[at+8:])|rest)
	}
}
