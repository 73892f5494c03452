package starts

import (
	"math/bits"

	"github.com/sgrep/sgrep/search/internal/syntax"
)

const (
	maxPrefix = 7 // so that its bits, with that of the byte before, fit in a byte

	// maxPrefixChance is how many of the positions that the first byte allows the later bytes
	// may let pass. With more, reading them twice does not pay.
	maxPrefixChance = 0.3
)

// A prefix is the bytes that may be at each of the first few offsets from the start of a match.
// For \b[0-9]{4}\b they are four digits, between two bytes that are not of a word. A shift-or
// automaton finds them with no branch that depends on the text, where trying each digit as a
// start would mislead the processor at each.
type prefix struct {
	// misses has bit 0 if the byte cannot come before a match, and bit k if it cannot be at
	// the offset k-1.
	misses     [256]uint8
	length     int
	startsLine bool // whether a match may start the line
	endsLine   bool // whether the line's end may take the place of the last byte
}

// findPrefix returns nil unless a prefix tells much more than the plan's first byte.
func findPrefix(p *Plan, a *Analysis) *prefix {
	offsets := a.firstBytes()
	x := &prefix{length: len(offsets)}
	chance := 1.0
	for k, f := range offsets {
		x.endsLine = f.End
		for c := range x.misses {
			if !f.Bytes.Has(byte(c)) {
				x.misses[c] |= 2 << k
			}
		}
		if k > 0 {
			chance *= f.Bytes.Chance()
		}
	}
	if chance > maxPrefixChance {
		return nil
	}

	var before Sides
	for _, sides := range p.first {
		before |= sides
	}
	for c, sides := range p.after {
		if sides&before == 0 {
			x.misses[c] |= 1
		}
	}
	x.startsLine = before&(1<<syntax.Edge) != 0
	return x
}

// find returns the first position from the given one on that has the prefix, or to.
func (x *prefix) find(line []byte, from, to int) int {
	// Bit k of state is clear if the last k bytes start the prefix. The bits past its length
	// remember that it was whole some bytes ago, so that four steps can be taken at once.
	state := ^uint32(0)
	if from == 0 && x.startsLine || from > 0 && x.misses[line[from-1]]&1 == 0 {
		state--
	}
	text, misses, length := line[:min(to+x.length-1, len(line))], &x.misses, uint(x.length)%32
	for ; from+4 <= len(text); from += 4 {
		four := text[from : from+4]
		state = state<<4 | uint32(misses[four[0]])<<3 | uint32(misses[four[1]])<<2 | uint32(misses[four[2]])<<1 | uint32(misses[four[3]])
		if whole := ^state >> length & 0b1111; whole != 0 {
			return from + 5 - bits.Len32(whole) - x.length
		}
	}
	for ; from < len(text); from++ {
		state = state<<1 | uint32(misses[text[from]])
		if state>>length&1 == 0 {
			return from + 1 - x.length
		}
	}
	if last := len(line) + 1 - x.length; x.endsLine && last < to && state<<1>>length&1 == 0 {
		return last
	}
	return to
}
