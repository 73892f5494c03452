package gunzip

import (
	"encoding/binary"
	"errors"
)

const (
	history  = 32 << 10 // how far back a match may reach
	minMatch = 3
	maxMatch = 258

	// A match is copied in words, and the copy may run on past its end by up to overrun bytes,
	// into what is still to be written.
	word    = 16
	overrun = 64

	// minRoom is the most that one round of a fast loop writes.
	minRoom = 1 + maxMatch + overrun
)

var errToken = errors.New("invalid code or distance")

// An inflater turns the codes of a block into text. A token is a literal, a match, or the block's end.
type inflater struct {
	bitReader

	window []byte // has the latest text, and room for more
	start  int    // in window, of the earliest text that a match may copy
	end    int    // of the text
	limit  int    // no token is begun from here on; there is minRoom after it

	literals  literalTable
	distances distanceTable
}

// inflatePortable decodes while there is input and room to spare, so that it need check neither. It
// stops before anything that is not a literal or a length, and reports false after an invalid distance.
// It is the specification of the loops in assembly.
func (f *inflater) inflatePortable() (ok bool) {
	// The loop works on locals, which can stay in registers.
	in := f.in
	pos := f.pos
	bits := f.bits
	count := f.count
	window := f.window
	end := f.end
	ok = true
	for pos+8 <= len(in) && end < f.limit {
		// That makes 56 bits or more, and a round takes at most 48.
		bits |= binary.LittleEndian.Uint64(in[pos:]) << (count & 63)
		pos += int(63-count) >> 3
		count |= 56

		e := f.literals.lookup(bits)
		if e&(hasLiteral|isMatch) == 0 {
			break
		}
		binary.LittleEndian.PutUint16(window[end:], uint16(e>>16))
		end += e.literals()
		length := e.length(bits)
		bits >>= e.size()
		count -= e.size()
		if e&isMatch == 0 {
			continue
		}

		d := f.distances.lookup(bits)
		distance := d.distance(bits)
		if d&isMatch == 0 || distance > end-f.start {
			ok = false
			break
		}
		bits >>= d.size()
		count -= d.size()
		if distance < word {
			repeat(window, end, distance, length)
		} else {
			for i := end; i < end+length; i += word {
				*(*[word]byte)(window[i:]) = [word]byte(window[i-distance:])
			}
		}
		end += length
	}
	f.pos = pos
	f.bits = bits
	f.count = count
	f.end = end
	return ok
}

// repeat copies a match byte by byte, as it may overlap itself.
func repeat(window []byte, at, distance, length int) {
	to, from := window[at:at+length], window[at-distance:]
	for i := range to {
		to[i] = from[i]
	}
}

// inflate decodes a block up to the limit. It waits for input only if it has made no text.
func (d *decoder) inflate() {
	before := d.end
	if !d.recording.watches() && !d.inflateFast() {
		d.fail(errToken)
	}
	for d.end < d.limit && d.phase == inCodedBlock && d.err == nil {
		if d.decodeToken() {
			continue
		}
		if d.end == before {
			d.mustRefill()
		}
		return
	}
}

// decodeToken decodes one token with every check. It reports false, and consumes nothing, if the
// input at hand does not hold all of it.
func (d *decoder) decodeToken() bool {
	d.load()
	e := d.literals.lookup(d.bits)
	var far entry
	switch {
	case e&hasLiteral != 0: // of a pair, only the first is taken
		e = e&(0xff<<16) | oneLiteral | entry(d.lengths[e.literal()])
	case e&isMatch != 0:
		far = d.distances.lookup(d.bits >> e.size())
	}
	if e.size()+far.size() > d.count {
		return false
	}
	length, distance := e.length(d.bits), far.distance(d.bits>>e.size())
	d.drop(e.size() + far.size())
	switch {
	case e&hasLiteral != 0:
		d.window[d.end] = e.literal()
		d.end++
	case e&isEnd != 0:
		d.endBlock()
	case far&isMatch == 0 || distance > d.end-d.start:
		d.fail(errToken)
	default:
		if d.recording.watches() {
			d.recording.copied(d.textOffset()-int64(distance), length)
		}
		repeat(d.window, d.end, distance, length)
		d.end += length
	}
	return true
}
