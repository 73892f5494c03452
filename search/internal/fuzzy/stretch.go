package fuzzy

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"unicode/utf8"
)

// A stretch is a part of a line, in the form in which the pieces of a [List] are looked up. Its
// positions count characters.
type stretch struct {
	*List
	startsLine, endsLine bool

	chars   []rune
	symbols []symbol
	keys    []byte   // the low byte of each symbol, and room to read a whole key at the last
	near    []uint64 // from probeMargin before the start: the bits of the symbols within so many places as there may be edits

	left, right side
}

// load takes the text, whose first character is only context unless it starts the line.
func (s *stretch) load(text []byte, startsLine, endsLine bool) {
	s.startsLine = startsLine
	s.endsLine = endsLine
	s.chars = s.chars[:0]
	s.symbols = s.symbols[:0]
	s.keys = s.keys[:0]
	for len(text) > 0 {
		r, size := rune(text[0]), 1
		if r >= utf8.RuneSelf {
			r, size = s.bounds.Encoding.Decode(text)
		}
		text = text[size:]
		sym := s.symbolOf(r)
		s.chars = append(s.chars, r)
		s.symbols = append(s.symbols, sym)
		s.keys = append(s.keys, byte(sym))
	}
	s.keys = append(s.keys, make([]byte, maxPiece)...)
	s.near = append(s.near[:0], make([]uint64, len(s.symbols)+probeSpan)...)
	for i, sym := range s.symbols {
		near := s.near[max(probeMargin+i-s.edits, 0):min(probeMargin+i+s.edits+1, len(s.near))]
		for j := range near {
			near[j] |= 1 << sym.bit()
		}
	}
}

// probeSpan is a power of two that is above the offset of any probe.
const probeSpan = 32

func (s *stretch) canStart(pos int) bool {
	if pos == 0 {
		return s.startsLine
	}
	return isEdge(&s.bounds, s.chars[pos-1])
}

func (s *stretch) canEnd(pos int) bool {
	if pos == len(s.chars) {
		return s.endsLine || s.bounds.Unlimited()
	}
	return isEdge(&s.bounds, s.chars[pos])
}

// ruledOut reports whether the stretch is too much, or too little, for a match of a whole line.
func (s *stretch) ruledOut() bool {
	return s.bounds.Line && (!s.startsLine || !s.endsLine || len(s.chars) > s.longest)
}

// eachMatch yields the matches that have an unchanged piece at a position. It may yield one several
// times, and also with more edits than it needs. It reports whether yield wanted them all.
func (s *stretch) eachMatch(pos int, yield func(start, end, edits int) bool) bool {
	ahead := binary.LittleEndian.Uint64(s.keys[pos:])
	near := (*[probeSpan]uint64)(s.near[pos:])
	for lengths := s.lengths[uint16(ahead)]; lengths != 0; lengths &= lengths - 1 {
		length := bits.TrailingZeros8(lengths) + 1
		key := ahead & (1<<(8*length) - 1)
		pieces := s.bucket(key)
		for i := range pieces {
			p := &pieces[i]
			if p.key == key && p.missing(near) <= s.edits && !s.extend(p, pos, yield) {
				return false
			}
		}
	}
	return true
}

// missing returns how many of the probes the text does not have. Each takes an edit.
func (p *piece) missing(near *[probeSpan]uint64) int {
	has := func(i int) uint64 { return near[p.probes[i].offset%probeSpan] >> (p.probes[i].bit % 64) & 1 }
	return len(p.probes) - int(has(0)+has(1)+has(2)+has(3)+has(4)+has(5)+has(6)+has(7))
}

// extend is eachMatch for one piece.
func (s *stretch) extend(p *piece, pos int, yield func(start, end, edits int) bool) bool {
	whole, after := s.strings[p.owner], pos+int(p.length)
	if after > len(s.symbols) || !slices.Equal(whole[p.start:][:p.length], s.symbols[pos:after]) {
		return true
	}
	rights := s.right.align(whole[p.start+p.length:], s.symbols[after:], forwards, s.edits)
	rights = slices.DeleteFunc(rights, func(a alignment) bool { return !s.canEnd(after + a.chars) })
	if len(rights) == 0 {
		return true
	}
	for _, left := range s.left.align(whole[:p.start], s.symbols[:pos], backwards, s.edits-rights[0].edits) {
		if !s.canStart(pos - left.chars) {
			continue
		}
		for _, right := range rights {
			if edits := left.edits + right.edits; edits <= s.edits && !yield(pos-left.chars, after+right.chars, edits) {
				return false
			}
		}
	}
	return true
}
