package gunzip

import (
	"encoding/binary"
	"errors"
)

const (
	history    = 32 << 10 // how far back a match may reach
	windowSize = history + 128<<10
	maxMatch   = 258

	// word is the unit in which matches are copied. A copy may run on past its
	// end, into what is still to be written.
	word    = 16
	minRoom = maxMatch + 2*word
)

var errToken = errors.New("invalid code or distance")

// An inflater holds the output, and the state of the current block.
type inflater struct {
	window       [windowSize]byte
	start, end   int   // of the current member's output in window
	limit        int   // up to which the fast loop runs
	windowOffset int64 // in the text

	lengths             codeLengths
	final               bool
	stored              int // the bytes left of a stored block
	literals, distances table
}

// slide makes room, and keeps what a match may reach.
func (f *inflater) slide() {
	f.windowOffset += int64(f.end - history)
	f.start = max(f.start-(f.end-history), 0)
	f.end = copy(f.window[:], f.window[f.end-history:f.end])
}

// inflate decodes some of a block. It waits for input only if it has nothing to give.
func (r *Reader) inflate() {
	r.inflateFast()
	if r.end <= windowSize-minRoom && !r.decodeToken() && r.delivered == r.end {
		r.mustRefill()
	}
}

// inflateFast decodes while there is input and room to spare, so that it need check
// neither. It stops before anything that is not a literal or a valid match.
func (r *Reader) inflateFast() {
	// The loop works on locals, which can stay in registers.
	in := r.in
	pos := r.pos
	bits := r.bits
	count := r.count
	end := r.end
	for pos+8 <= len(in) && end < r.limit {
		// That makes 56 bits or more, and a match takes at most 48.
		bits |= binary.LittleEndian.Uint64(in[pos:]) << (count & 63)
		pos += int(63-count) >> 3
		count |= 56

		e := r.literals.lookup(bits)
		if e&isLiteral != 0 {
			for e&isLiteral != 0 && count >= 2*maxCodeLength && end < r.limit+word-1 {
				r.window[end] = byte(e >> 16)
				bits >>= e.size()
				count -= e.size()
				end++
				e = r.literals.lookup(bits)
			}
			continue
		}
		rest := bits >> e.size()
		d := r.distances.lookup(rest)
		length, dist := e.value(bits), d.value(rest)
		if (e|d)&(isEnd|isInvalid) != 0 || dist > end-r.start {
			break
		}
		bits = rest >> d.size()
		count = count - e.size() - d.size()
		if dist < word {
			r.repeat(end, dist, length)
		} else {
			for i := end; i < end+length; i += word {
				*(*[word]byte)(r.window[i:]) = [word]byte(r.window[i-dist:])
			}
		}
		end += length
	}
	r.pos = pos
	r.bits = bits
	r.count = count
	r.end = end
}

// repeat copies a match byte by byte, as it may overlap itself.
func (f *inflater) repeat(at, dist, length int) {
	to, from := f.window[at:at+length], f.window[at-dist:]
	for i := range to {
		to[i] = from[i]
	}
}

// decodeToken decodes one literal, match or end of block with every check. It reports false,
// and consumes nothing, if the input at hand does not hold all of it.
func (r *Reader) decodeToken() bool {
	r.load()
	e := r.literals.lookup(r.bits)
	var d entry
	if e&(isLiteral|isEnd|isInvalid) == 0 {
		d = r.distances.lookup(r.bits >> e.size())
	}
	if e.size()+d.size() > r.count {
		return false
	}
	length, dist := e.value(r.bits), d.value(r.bits>>e.size())
	r.drop(e.size() + d.size())
	switch {
	case (e|d)&isInvalid != 0 || dist > r.end-r.start:
		r.fail(errToken)
	case e&isEnd != 0:
		r.endBlock()
	case e&isLiteral != 0:
		r.window[r.end] = byte(e >> 16)
		r.end++
	default:
		if r.recording != nil {
			r.recording.copied(r.windowOffset+int64(r.end-dist), length)
		}
		r.repeat(r.end, dist, length)
		r.end += length
	}
	return true
}
