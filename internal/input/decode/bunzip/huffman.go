package bunzip

import "errors"

const (
	maxCodeLength = 20
	maxSymbols    = 258

	// quickBits is the length up to which a code is found by one look in a table.
	quickBits = 10

	// noSymbol is what a sequence of bits that is no code decodes to.
	noSymbol = maxSymbols
)

var errCode = errors.New("bzip2: bad Huffman code")

// A code is a canonical Huffman code.
type code struct {
	// quick has, for the next quickBits bits, the symbol times 32 plus the length of its code.
	// It has 0 if the code is longer.
	quick [1 << quickBits]uint16

	// The codes of length n run up to limit[n]. Code c of them is for sorted[c+offset[n]].
	limit, offset [maxCodeLength + 1]int32
	sorted        [maxSymbols]uint16
}

// read reads the lengths of the codes, each as a difference from the one before.
func (c *code) read(in *bitReader, symbols int) error {
	var lengths [maxSymbols]uint8
	length := int(in.take(5))
	for symbol := 0; symbol < symbols; {
		switch {
		case length < 1 || length > maxCodeLength:
			return errCode
		case in.take(1) == 0:
			lengths[symbol] = uint8(length)
			symbol++
		default:
			length += 1 - 2*int(in.take(1))
		}
	}
	return c.build(lengths[:symbols])
}

func (c *code) build(lengths []uint8) error {
	clear(c.quick[:])
	var next, placed int32
	for n := 1; n <= maxCodeLength; n++ {
		c.offset[n] = placed - next
		for symbol, length := range lengths {
			if int(length) != n {
				continue
			}
			if next == 1<<n {
				return errCode
			}
			if spare := quickBits - n; spare >= 0 {
				for i := next << spare; i < (next+1)<<spare; i++ {
					c.quick[i] = uint16(symbol<<5 | n)
				}
			}
			c.sorted[placed] = uint16(symbol)
			placed++
			next++
		}
		c.limit[n] = next
		next *= 2
	}
	return nil
}

// long returns an entry like those of quick, for bits that start with a longer code.
func (c *code) long(bits uint64) uint16 {
	for n := uint16(quickBits + 1); n <= maxCodeLength; n++ {
		if value := int32(bits >> (64 - n)); value < c.limit[n] {
			return c.sorted[value+c.offset[n]]<<5 | n
		}
	}
	return noSymbol<<5 | maxCodeLength
}
