package dfa

import (
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/table"
)

// A source gives the bytes on each side of a position: enough for a character, unless the text ends.
type source interface {
	From(pos int64) []byte
	Before(pos int64) []byte
}

// A startFinder reads a text backwards, to find where matches start.
type startFinder struct {
	machine
	text source

	// The state with a thread at each instruction, if the cache is still of that generation.
	anywhere           uint32
	anywhereGeneration int
}

func (s *startFinder) init(reverse *Automaton, text source) {
	s.machine.init(reverse, longestMatch)
	s.text = text
}

// ofMatch returns the least start, from or later, of a match that ends at end.
func (s *startFinder) ofMatch(from, end int64) int64 {
	return s.runBack(s.start(s.prog.SideAfter(s.text.From(end)), true), from, end)
}

// ofUnfinished returns the least start, from or later, of what may be the beginning of a match and
// ends at end. Such a beginning may have come to any instruction, so the pass starts at all.
func (s *startFinder) ofUnfinished(from, end int64) int64 {
	if s.anywhereGeneration != s.generation {
		all := state{threads: make([]int32, len(s.prog.Insts))}
		for pc := range all.threads {
			all.threads[pc] = int32(pc)
		}
		s.anywhere = s.intern(&all)
		s.anywhereGeneration = s.generation
	}
	return s.runBack(s.anywhere, from, end)
}

func (s *startFinder) runBack(row uint32, from, end int64) (start int64) {
	start = end
	for pos := end; pos >= from; {
		var entry uint32
		size := 1
		text := s.text.Before(pos)
		var plain int
		row, plain = s.skipBack(row, text[max(int64(len(text))-(pos-from), 0):])
		if plain > 0 {
			pos -= int64(plain)
			continue
		}
		if len(text) == 0 {
			entry = s.next(row, s.endColumn()) | deadFlag
		} else {
			_, size = s.prog.Encoding.DecodeLast(text)
			entry = s.nextChar(row, text[len(text)-size:])
		}
		if has(entry, matchFlag) {
			start = pos
		}
		if has(entry, deadFlag) {
			break
		}
		row = entry & rowMask
		pos -= int64(size)
	}
	return start
}

// skipBack steps back over the last ASCII bytes of text whose entries have no flag, and returns their number.
func (s *startFinder) skipBack(row uint32, text []byte) (_ uint32, n int) {
	i := len(text)
	for ; i > 0 && text[i-1] < utf8.RuneSelf; i-- {
		entry := s.Next[row+uint32(s.Class[text[i-1]])]
		if entry >= table.Stop {
			break
		}
		row = entry
	}
	return row, len(text) - i
}
