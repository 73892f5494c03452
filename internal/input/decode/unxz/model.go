package unxz

import "math/bits"

const (
	maxPositionStates = 16
	maxLiteralStates  = 16
	minMatch          = 2

	firstDirectSlot = 14 // the distances from this slot on have bits without a probability
	alignBits       = 4
)

// A model is the probabilities of all contexts.
type model struct {
	isMatch, isLongRepeat         [states][maxPositionStates]probability
	isRepeat, notFirst, notSecond [states]probability
	notThird                      [states]probability
	matchLengths, repeatLengths   lengthModel
	slots                         [4]tree // by the length of the match
	lowBits                       [firstDirectSlot + 1]tree
	literals                      [maxLiteralStates]literalTrees
}

// A lengthModel decodes the length of a match: 8 short ones, 8 medium ones and 256 long ones.
type lengthModel struct {
	notShort, notMedium probability
	short, medium       [maxPositionStates]tree
	long                tree
}

func even(probabilities []probability) {
	for i := range probabilities {
		probabilities[i] = certain / 2
	}
}

func evenTrees(trees []tree) {
	for i := range trees {
		even(trees[i][:])
	}
}

func (m *model) reset() {
	for s := range states {
		even(m.isMatch[s][:])
		even(m.isLongRepeat[s][:])
	}
	even(m.isRepeat[:])
	even(m.notFirst[:])
	even(m.notSecond[:])
	even(m.notThird[:])
	m.matchLengths.reset()
	m.repeatLengths.reset()
	evenTrees(m.slots[:])
	evenTrees(m.lowBits[:])
	for i := range m.literals {
		evenTrees(m.literals[i][:])
	}
}

func (m *lengthModel) reset() {
	m.notShort = certain / 2
	m.notMedium = certain / 2
	evenTrees(m.short[:])
	evenTrees(m.medium[:])
	even(m.long[:])
}

func (m *lengthModel) decode(c rangeCoder, in *chunkInput, position uint32) (_ rangeCoder, length int) {
	t, width, least := &m.short[position%maxPositionStates], uint(3), minMatch
	c, longer := c.fill(in).flag(&m.notShort)
	if longer {
		t = &m.medium[position%maxPositionStates]
		least += 8
		c, longer = c.fill(in).flag(&m.notMedium)
	}
	if longer {
		t = &m.long
		width = 8
		least += 8
	}
	c, value := c.number(in, t, width)
	return c, least + int(value)
}

// distance decodes the distance of a match, less one. A slot gives its two highest bits
// and the number of the others.
func (m *model) distance(c rangeCoder, in *chunkInput, length int) (_ rangeCoder, distance uint32) {
	c, slot := c.number(in, &m.slots[min(length-minMatch, 3)], 6)
	if slot < 4 {
		return c, slot
	}
	width := uint(slot/2 - 1)
	distance = (2 | slot&1) << width
	if slot >= firstDirectSlot {
		var middle uint32
		c, middle = c.direct(in, width-alignBits)
		distance |= middle << alignBits
		width = alignBits
	}
	c, low := c.number(in, &m.lowBits[min(slot, firstDirectSlot)], width) // the lowest bit comes first
	return c, distance | uint32(bits.Reverse8(uint8(low))>>(8-width))
}
