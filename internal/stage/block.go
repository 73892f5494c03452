package stage

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/sys/vector"
)

// A block is the bytes of one read, with what one pass over them has shown.
type block struct {
	data    []byte
	lines   int // the number of terminators
	nul     int // the index of the first NUL that makes it binary, or -1
	notUTF8 bool
}

// newBlock makes a block of data. From a NUL on the input is binary, where NULs
// end lines, so it turns them into terminators.
func (s *Searcher) newBlock(data []byte) block {
	terminator := s.spec.terminator
	lines, hasNUL := vector.Survey(data, terminator)
	if !hasNUL || s.spec.Binary == BinaryIsText {
		notUTF8 := s.spec.CheckUTF8 && !s.found.Load() && !couldBeUTF8(data)
		return block{data: data, lines: lines, nul: -1, notUTF8: notUTF8}
	}
	nul := bytes.IndexByte(data, 0)
	vector.Replace(data[nul:], 0, terminator)
	return block{data: data, lines: countLines(data, terminator), nul: nul}
}

func countLines(data []byte, terminator byte) int {
	lines, _ := vector.Survey(data, terminator)
	return lines
}

// couldBeUTF8 allows a character that is cut at either end of data. Text in another
// script would take ten times as long to check as to search, and its start tells enough.
func couldBeUTF8(data []byte) bool {
	const sample = 1 << 10
	if len(data) > sample && slices.ContainsFunc(data[:sample/2], func(c byte) bool { return c >= utf8.RuneSelf }) {
		data = data[:sample]
	}
	for cut := 1; cut < utf8.UTFMax && len(data) > 0 && !utf8.RuneStart(data[0]); cut++ {
		data = data[1:]
	}
	for start := len(data) - 1; start >= max(len(data)-utf8.UTFMax+1, 0); start-- {
		if !utf8.FullRune(data[start:]) {
			return utf8.Valid(data[:start])
		}
	}
	return utf8.Valid(data)
}
