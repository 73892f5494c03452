package bunzip

import (
	"encoding/binary"
	"errors"
	"slices"
)

const (
	maxCodes  = 6
	groupSize = 50 // the number of symbols in a row that use the same code
)

var (
	errRandomized = errors.New("bzip2: unsupported randomized block")
	errHeader     = errors.New("bzip2: bad block header")
	errBlockSize  = errors.New("bzip2: block is too large")
)

// A symbolDecoder reads the symbols of a block. Symbols 0 and 1 are the digits of a number of
// repeats of the last byte. Symbol n+1 is the n-th most recent byte before that one, and the
// highest symbol ends the block.
type symbolDecoder struct {
	recent    [256]byte // the bytes of the block, the most recent first
	last      uint16    // the symbol that ends it
	codes     [maxCodes]code
	selectors []uint8 // the code of each group
}

func (d *symbolDecoder) decode(in *bitReader, b *block, maxSize int) (err error) {
	if in.take(1) != 0 {
		return errRandomized
	}
	b.origin = uint32(in.take(24))
	if err := d.readTables(in); err != nil {
		return err
	}
	b.text = slices.Grow(b.text[:0], maxSize)
	b.text, err = d.readText(in, b.text[:maxSize])
	if err == nil && int(b.origin) >= len(b.text) {
		return errHeader
	}
	return err
}

func (d *symbolDecoder) readTables(in *bitReader) error {
	used := d.readUsedBytes(in)
	codes := int(in.take(3))
	groups := int(in.take(15))
	if used == 0 || codes < 2 || codes > maxCodes || groups == 0 {
		return errHeader
	}
	d.last = uint16(used + 1)

	d.selectors = d.selectors[:0]
	recent := [256]byte{0, 1, 2, 3, 4, 5}
	for range groups {
		var rank uint8
		for in.take(1) == 1 {
			rank++
			if int(rank) == codes {
				return errHeader
			}
		}
		d.selectors = append(d.selectors, moveToFront(&recent, rank))
	}
	for i := range codes {
		if err := d.codes[i].read(in, used+2); err != nil {
			return err
		}
	}
	return nil
}

// readUsedBytes reads a bit for each range of 16 bytes, and then one for each byte of
// the ranges that are used.
func (d *symbolDecoder) readUsedBytes(in *bitReader) (used int) {
	ranges := in.take(16)
	for c := range 256 {
		if ranges&(0x8000>>(c/16)) != 0 && in.take(1) == 1 {
			d.recent[used] = byte(c)
			used++
		}
	}
	return used
}

// readText returns the part of text that it has filled.
func (d *symbolDecoder) readText(in *bitReader, text []byte) ([]byte, error) {
	size, weight := 0, 1
	for _, selector := range d.selectors {
		c := &d.codes[selector]
		for range groupSize {
			in.need(maxCodeLength)
			entry := c.quick[in.bits>>(64-quickBits)]
			if entry == 0 {
				entry = c.long(in.bits)
			}
			in.skip(uint(entry % 32))

			switch symbol := entry / 32; {
			case symbol < 2:
				repeats := weight << symbol
				if repeats > len(text)-size {
					return nil, errBlockSize
				}
				fill(text[size:], repeats, d.recent[0])
				size += repeats
				weight *= 2
			case symbol == d.last:
				return text[:size], nil
			case symbol > d.last:
				return nil, errCode
			case size == len(text):
				return nil, errBlockSize
			default:
				text[size] = moveToFront(&d.recent, uint8(symbol-1))
				size++
				weight = 1
			}
		}
	}
	return nil, errHeader
}

// fill sets the first n bytes of text, and perhaps a few more.
func fill(text []byte, n int, c byte) {
	if n <= 8 && len(text) >= 8 {
		binary.LittleEndian.PutUint64(text, uint64(c)*0x0101010101010101)
		return
	}
	for i := range text[:n] {
		text[i] = c
	}
}

// moveToFront moves an item to the front of a list, and returns it.
func moveToFront(list *[256]byte, rank uint8) byte {
	item := list[rank]
	if rank >= 8 {
		copy(list[1:], list[:rank])
		list[0] = item
		return item
	}
	word := binary.LittleEndian.Uint64(list[:])
	moved := uint64(0x100)<<(8*rank) - 1
	binary.LittleEndian.PutUint64(list[:], word&^moved|word<<8&moved|uint64(item))
	return item
}
