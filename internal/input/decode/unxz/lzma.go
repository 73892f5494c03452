package unxz

import (
	"encoding/binary"
	"errors"
)

// A state sums up the kinds of the last few symbols. Those below afterMatch follow a literal.
type state uint8

const (
	states     = 12
	afterMatch = 7
)

// The next state, by the present one and the kind of the symbol.
var (
	stateAfterLiteral = [states]state{0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 4, 5}
	stateAfterMatch   = [states]state{7, 7, 7, 7, 7, 7, 7, 10, 10, 10, 10, 10}
	stateAfterRepeat  = [states]state{8, 8, 8, 8, 8, 8, 8, 11, 11, 11, 11, 11}
	stateAfterOneByte = [states]state{9, 9, 9, 9, 9, 9, 9, 11, 11, 11, 11, 11}
)

var errDistance = errors.New("xz: match distance is out of range")

// An lzmaDecoder decodes the literals and matches of packed chunks.
type lzmaDecoder struct {
	contextBits  uint   // of the byte before, that choose the trees for a literal
	literalMask  uint32 // the bits of the position that do so too
	positionMask uint32 // the bits of the position that choose other probabilities

	state     state
	distances [4]uint32 // of the latest matches, less one
	pending   int       // bytes of the last match that there was no room for
	model     model

	coder     rangeCoder
	inputSize int
	input     chunkInput
}

// setParams reports whether they are valid.
func (d *lzmaDecoder) setParams(params byte) bool {
	contextBits, literalBits, positionBits := params%9, params/9%5, params/45
	d.contextBits = uint(contextBits)
	d.literalMask = 1<<literalBits - 1
	d.positionMask = 1<<positionBits - 1
	return contextBits+literalBits <= 4 && positionBits <= 4
}

func (d *lzmaDecoder) reset() {
	d.state = 0
	d.distances = [4]uint32{}
	d.model.reset()
}

// start begins a chunk of the given size that is in input, and reports whether it can be one.
func (d *lzmaDecoder) start(size int) bool {
	d.inputSize = size
	d.pending = 0
	d.coder = rangeCoder{width: 1<<32 - 1, code: binary.BigEndian.Uint32(d.input[1:]), next: 5}
	return size >= d.coder.next && d.input[0] == 0
}

// sawEndMark reports whether the match that gave errDistance was the one that ends the data.
func (d *lzmaDecoder) sawEndMark() bool { return d.distances[0] == 1<<32-1 }

// finished reports whether the chunk has been used up exactly.
func (d *lzmaDecoder) finished() bool {
	c := d.coder.fill(&d.input)
	return d.pending == 0 && c.code == 0 && c.next == d.inputSize
}

// decode fills the window up to end.
func (d *lzmaDecoder) decode(w *window, end int) error {
	defer w.flush()
	c, length := d.coder, d.pending
	for w.pos < end {
		written := int64(w.pos) - w.origin
		if length == 0 {
			position := uint32(written) & d.positionMask % maxPositionStates
			var isMatch bool
			c, isMatch = c.fill(&d.input).flag(&d.model.isMatch[d.state][position])
			if isMatch {
				c, length = d.match(c, position)
			} else {
				w.flush() // a literal is decoded with the help of the bytes before it
				c, w.buffer[w.pos] = d.literal(c, w, written)
			}
			if c.next > d.inputSize {
				return errChunk
			}
			if !isMatch {
				w.pos++
				continue
			}
		}
		if int64(d.distances[0]) >= min(written, int64(w.size)) {
			d.coder = c
			return errDistance
		}
		n := min(length, end-w.pos)
		w.repeat(int(d.distances[0])+1, n)
		length -= n
	}
	d.coder = c
	d.pending = length
	return nil
}

func (d *lzmaDecoder) literal(c rangeCoder, w *window, written int64) (rangeCoder, byte) {
	var before uint32
	if written > 0 {
		before = uint32(w.buffer[w.back(w.pos, 1)])
	}
	context := (uint32(written)&d.literalMask<<8 | before) << (d.contextBits % 8) >> 8
	trees := &d.model.literals[context%maxLiteralStates]
	var value uint32
	if d.state < afterMatch {
		c, value = c.number(&d.input, &trees[0], 8)
	} else {
		c, value = c.expectedLiteral(&d.input, trees, uint32(w.buffer[w.back(w.pos, int(d.distances[0])+1)]))
	}
	d.state = stateAfterLiteral[d.state]
	return c, byte(value)
}

// match returns the length of a match, and puts its distance first in distances.
func (d *lzmaDecoder) match(c rangeCoder, position uint32) (_ rangeCoder, length int) {
	m, in, s, recent := &d.model, &d.input, d.state, &d.distances
	c, isRepeat := c.fill(in).flag(&m.isRepeat[s])
	if !isRepeat {
		d.state = stateAfterMatch[s]
		recent[3], recent[2], recent[1] = recent[2], recent[1], recent[0]
		c, length = m.matchLengths.decode(c, in, position)
		c, recent[0] = m.distance(c, in, length)
		return c, length
	}

	rank := 0
	for _, p := range [...]*probability{&m.notFirst[s], &m.notSecond[s], &m.notThird[s]} {
		var later bool
		c, later = c.fill(in).flag(p)
		if !later {
			break
		}
		rank++
		recent[0], recent[rank] = recent[rank], recent[0]
	}
	if rank == 0 {
		var long bool
		c, long = c.fill(in).flag(&m.isLongRepeat[s][position])
		if !long {
			d.state = stateAfterOneByte[s]
			return c, 1
		}
	}
	d.state = stateAfterRepeat[s]
	return m.repeatLengths.decode(c, in, position)
}
