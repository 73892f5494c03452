package decode

import (
	"bytes"
	"strconv"
	"unicode/utf8"
)

// A stage changes a text in place, piece by piece. It leaves the end of a piece unused if what is
// to be done with that depends on the next.
type stage interface {
	strip(data []byte, last bool) (kept, used int)
}

// A carry gives a stage what it has left unused again, before the next piece.
type carry struct{ unused, buffer []byte }

// run returns what stays of a piece. That is valid until the next call.
func (c *carry) run(s stage, data []byte, last bool) []byte {
	if len(c.unused) > 0 {
		c.buffer = append(append(c.buffer[:0], c.unused...), data...)
		data = c.buffer
	}
	kept, used := s.strip(data, last)
	c.unused = append(c.unused[:0], data[used:]...)
	return data[:kept]
}

// A stringStripper takes the sequences that start with \u001b out of the strings of JSON. It takes
// a line for JSON from its first brace and quote on.
type stringStripper struct {
	state     ansiState
	inJSON    bool
	tail      [2]byte // of the text before
	isEscaped bool    // whether that ends in a backslash that escapes what comes next
}

const escapedEscape = `\u001b`

func (s *stringStripper) strip(data []byte, last bool) (kept, used int) {
	for used < len(data) {
		rest := data[used:]
		size, stays := 0, true
		if s.state == inText {
			size = indexEscapedEscape(rest, last)
		}
		if size == 0 {
			var c byte
			c, size = characterAt(rest, last)
			switch {
			case size == 0:
				return kept, used
			case !s.inJSON || s.isEscaped || rest[0] == '"':
				s.state = inText
				size = 1
			default:
				s.state, stays = s.state.next(c)
			}
		}
		if stays {
			s.pass(rest[:size])
			kept += copy(data[kept:], rest[:size])
		}
		used += size
	}
	return kept, used
}

// pass notes some text that stays.
func (s *stringStripper) pass(text []byte) {
	line := text[bytes.LastIndexByte(text, '\n')+1:]
	if len(line) < len(text) {
		s.inJSON = false
		s.tail = [2]byte{}
	}
	joint := append(append(make([]byte, 0, 4), s.tail[:]...), line[:min(len(line), 2)]...)
	s.inJSON = s.inJSON || opensObject(joint) || opensObject(line)
	for _, c := range line[max(len(line)-2, 0):] {
		s.tail = [2]byte{s.tail[1], c}
	}
	backslashes := len(text) - len(bytes.TrimRight(text, `\`))
	s.isEscaped = (backslashes%2 == 1) != (backslashes == len(text) && s.isEscaped)
}

func opensObject(text []byte) bool {
	return bytes.Contains(text, []byte(`{"`)) || bytes.Contains(text, []byte(`{ "`))
}

// indexEscapedEscape returns where the next one may start, or the text's length.
func indexEscapedEscape(text []byte, last bool) int {
	start := []byte(escapedEscape[:len(escapedEscape)-1]) // the last digit has two cases
	if i := bytes.Index(text, start); i >= 0 {
		return i
	}
	return indexOfCut(text, start, last)
}

// indexOfCut returns where the start of a marker ends a text that is not the last, or the text's length.
func indexOfCut(text, marker []byte, last bool) int {
	for i := max(len(text)-len(marker), 0); i < len(text) && !last; i++ {
		if bytes.HasPrefix(marker, text[i:]) {
			return i
		}
	}
	return len(text)
}

// characterAt returns the byte that a string of JSON starts with, and the size of its spelling, or 0 if that is cut.
// All characters outside ASCII are the same to it.
func characterAt(text []byte, last bool) (c byte, size int) {
	switch {
	case text[0] != '\\':
		return text[0], 1
	case len(text) > 1 && text[1] != 'u':
		if i := bytes.IndexByte([]byte("bfnrt"), text[1]); i >= 0 {
			return "\b\f\n\r\t"[i], 2
		}
		return text[1], 2
	case len(text) >= len(escapedEscape):
		if n, err := strconv.ParseUint(string(text[2:len(escapedEscape)]), 16, 16); err == nil {
			return byte(min(n, utf8.RuneSelf)), len(escapedEscape)
		}
	case !last && bytes.IndexByte(text, '\n') < 0:
		return 0, 0
	}
	return utf8.RuneSelf, 1
}

// A journalStripper takes the sequences out of a MESSAGE that journalctl has written as an array of bytes
// because of them. What is left becomes a string if it can, so that patterns match it.
type journalStripper struct{ text, spelt []byte }

// maxArray is four bytes for each of the 48 KiB that journald takes for a line.
const maxArray = 4 * 48 << 10

func (s *journalStripper) strip(data []byte, last bool) (kept, used int) {
	key := []byte(`MESSAGE":[`)
	for {
		rest := data[used:]
		start := bytes.Index(rest, key)
		if start < 0 {
			size := indexOfCut(rest, key, last)
			return kept + copy(data[kept:], rest[:size]), used + size
		}
		bracket := start + len(key) - 1
		end := len(rest) - len(bytes.TrimLeft(rest[bracket+1:], "0123456789,"))
		if end == len(rest) && end-bracket <= maxArray && !last {
			return kept + copy(data[kept:], rest[:start]), used + start
		}
		kept += copy(data[kept:], rest[:bracket])
		array := rest[bracket:end]
		if end < len(rest) && rest[end] == ']' && len(array) <= maxArray {
			end++
			array = s.rewrite(rest[bracket:end])
		}
		kept += copy(data[kept:], array)
		used += end
	}
}

// rewrite returns nothing longer than the array.
func (s *journalStripper) rewrite(array []byte) []byte {
	s.text = s.text[:0]
	for number := range bytes.SplitSeq(array[1:len(array)-1], []byte{','}) {
		c, err := strconv.ParseUint(string(number), 10, 8)
		if err != nil {
			return array
		}
		s.text = append(s.text, byte(c))
	}
	text := s.text[:new(ansiStripper).strip(s.text)]
	if len(text) == len(s.text) {
		return array
	}
	needsArray := bytes.ContainsFunc(text, func(r rune) bool { return r == utf8.RuneError || r < ' ' && r != '\t' && r != '\n' && r != '\r' })
	if !needsArray {
		s.spelt = appendString(s.spelt[:0], text)
		return s.spelt
	}
	s.spelt = append(s.spelt[:0], '[')
	for _, c := range text {
		s.spelt = append(strconv.AppendUint(s.spelt, uint64(c), 10), ',')
	}
	s.spelt[len(s.spelt)-1] = ']'
	return s.spelt
}

func appendString(json, text []byte) []byte {
	json = append(json, '"')
	for _, c := range text {
		if i := bytes.IndexByte([]byte("\"\\\t\n\r"), c); i >= 0 {
			json = append(json, '\\', `"\tnr`[i])
		} else {
			json = append(json, c)
		}
	}
	return append(json, '"')
}
