package unxz

// A probability is the chance that the next bit in some context is 0, in 2048ths.
type probability uint16

const (
	probabilityBits = 11
	certain         = 1 << probabilityBits
	adaptShift      = 5
	minWidth        = 1 << 24
)

// A chunkInput is the packed bytes of a chunk. Any 16-bit index is within it.
type chunkInput [1 << 16]byte

// A rangeCoder is the state of the arithmetic decoder. It is passed and returned by value,
// so that the compiler keeps it in registers.
type rangeCoder struct {
	width, code uint32
	next        int // in the input
}

// fill must come before each bit.
func (c rangeCoder) fill(in *chunkInput) rangeCoder {
	if c.width < minWidth {
		return rangeCoder{c.width << 8, c.code<<8 | uint32(in[uint16(c.next)]), c.next + 1}
	}
	return c
}

// flag decodes a bit that the caller branches on.
func (c rangeCoder) flag(p *probability) (_ rangeCoder, set bool) {
	bound := c.width >> probabilityBits * uint32(*p)
	if c.code < bound {
		*p += (certain - *p) >> adaptShift
		return rangeCoder{bound, c.code, c.next}, false
	}
	*p -= *p >> adaptShift
	return rangeCoder{c.width - bound, c.code - bound, c.next}, true
}

// digit decodes a bit of a number, which a processor could not predict, without a branch.
// The mask is all ones for a 1.
func (c rangeCoder) digit(p probability) (_ rangeCoder, mask uint32) {
	bound := c.width >> probabilityBits * uint32(p)
	mask = uint32((int64(bound) - int64(c.code) - 1) >> 63)
	return rangeCoder{bound + (c.width-2*bound)&mask, c.code - bound&mask, c.next}, mask
}

// after returns the probability after a digit with the given mask.
func (p probability) after(mask uint32) probability {
	const roundedTarget = certain - (1<<adaptShift - 1)
	return p - probability((int32(p)-int32(roundedTarget&^mask))>>adaptShift)
}

// A tree has a probability for each prefix of a number of up to 8 bits, at the index that is
// that prefix after a 1.
type tree [256]probability

// number decodes so many bits, the highest first. Both children of a node are loaded before
// its bit is known.
func (c rangeCoder) number(in *chunkInput, t *tree, bits uint) (_ rangeCoder, value uint32) {
	node, p := uint32(1), t[1]
	for range bits {
		zero, one := t[uint8(2*node)], t[uint8(2*node+1)]
		var mask uint32
		c, mask = c.fill(in).digit(p)
		t[uint8(node)] = p.after(mask)
		node = 2*node - mask
		p = zero ^ (zero^one)&probability(mask)
	}
	return c, node - 1<<(bits%32)
}

// direct decodes bits that are as likely 0 as 1.
func (c rangeCoder) direct(in *chunkInput, bits uint) (_ rangeCoder, value uint32) {
	for range bits {
		c = c.fill(in)
		c.width /= 2
		zero := uint32(int32(c.code-c.width) >> 31)
		c.code -= c.width &^ zero
		value = 2*value + 1 + zero
	}
	return c, value
}

// literalTrees has a tree for any byte, and two for a byte that so far agrees with an
// expected one, by the next bit of that.
type literalTrees [3]tree

// expectedLiteral decodes the byte after a match, with the one that would have gone on with it.
func (c rangeCoder) expectedLiteral(in *chunkInput, trees *literalTrees, expected uint32) (_ rangeCoder, value uint32) {
	node, agrees := uint32(1), uint32(1)
	for range 8 {
		bit := expected >> 7 & 1
		expected *= 2
		p := &trees[agrees+agrees&bit][uint8(node)]
		var mask uint32
		c, mask = c.fill(in).digit(*p)
		*p = p.after(mask)
		node = 2*node - mask
		agrees &^= bit ^ mask
	}
	return c, node & 0xff
}
