package bunzip

import (
	"slices"
	"sync"
)

// A block is up to 900,000 bytes that were compressed together.
type block struct {
	text     []byte
	origin   uint32 // the row of the sorted rotations that is the text itself
	checksum uint32

	unsorting sync.WaitGroup
	links     []uint32
}

// unsort undoes the Burrows-Wheeler transform. At first, text has the last byte of each
// rotation, in the sorted order of the rotations.
//
// A rotation that ends with the k-th c is one byte ahead of the one that starts with the
// k-th c. So each row links to the row of the rotation after it, and the links from the origin
// spell the text.
func (b *block) unsort() {
	var first [256]uint32 // the next row that starts with each byte
	for _, c := range b.text {
		first[c]++
	}
	var rows uint32
	for c, count := range first {
		first[c] = rows
		rows += count
	}

	// A link has the next row above the first byte of its own.
	b.links = slices.Grow(b.links[:0], len(b.text))[:len(b.text)]
	links, text := b.links, b.text
	for row, c := range text {
		links[first[c]] = uint32(row)<<8 | uint32(c)
		first[c]++
	}
	row := b.origin
	for i := range text {
		link := links[row]
		text[i] = byte(link)
		row = link >> 8
	}
}
