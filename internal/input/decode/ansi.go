package decode

import (
	"bytes"
	"io"
)

const (
	escape = 0x1b
	bell   = 0x07
)

// An ansiState is how far into an escape sequence of ECMA-48 the input is.
type ansiState uint8

const (
	inText          ansiState = iota
	afterEscape               // ESC
	inIntermediates           // ESC ( and the like, up to a final byte
	inControl                 // ESC [ and its parameters, up to a final byte
	inString                  // ESC ] and the like, up to BEL or ESC \
)

// An ansiStripper takes escape sequences out of a text, and out of any JSON in that. A sequence
// may span reads. A byte that cannot be part of a sequence ends it and stays, and so does any line end.
type ansiStripper struct {
	source io.Reader
	state  ansiState

	strings                   stringStripper
	arrays                    journalStripper
	stringsCarry, arraysCarry carry

	ready []byte // what did not fit the last read
	end   error  // of the source
}

func (s *ansiStripper) Read(p []byte) (kept int, err error) {
	for n := 1; n > 0 && len(s.ready) == 0 && s.end == nil; {
		n, s.end = s.source.Read(p)
		s.ready = s.stringsCarry.run(&s.strings, p[:s.strip(p[:n])], s.end != nil)
		s.ready = s.arraysCarry.run(&s.arrays, s.ready, s.end != nil)
	}
	kept = copy(p, s.ready) // if it is in p, it all fits
	s.ready = s.ready[kept:]
	if len(s.ready) == 0 {
		err, s.end = s.end, nil
	}
	return kept, err
}

// strip moves the bytes that stay to the front, and returns their number.
func (s *ansiStripper) strip(data []byte) (kept int) {
	for i := 0; i < len(data); i++ {
		if s.state == inText {
			plain, _, _ := bytes.Cut(data[i:], []byte{escape})
			kept += copy(data[kept:], plain)
			i += len(plain)
			if i == len(data) {
				break
			}
		}
		var stays bool
		s.state, stays = s.state.next(data[i])
		if stays {
			data[kept] = data[i]
			kept++
		}
	}
	return kept
}

func (s ansiState) next(c byte) (_ ansiState, stays bool) {
	switch {
	case c == escape: // which also ends a string: ESC \ is a sequence of its own
		return afterEscape, false
	case s == inString && c == bell:
		return inText, false
	case s == inString && c != '\n' && c != '\r' && c != 0:
		return inString, false
	case c < ' ' || c > '~':
		return inText, true
	case s == afterEscape && c == '[', s == inControl && c < '@':
		return inControl, false
	case s == afterEscape && bytes.IndexByte([]byte("]PX^_"), c) >= 0:
		return inString, false
	case s != inControl && c < '0':
		return inIntermediates, false
	}
	return inText, false
}
