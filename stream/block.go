package stream

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/sys/vector"
)

// A block is a part of the input, with what one pass over it has shown.
type block struct {
	data    []byte
	lines   int // the number of terminators
	nul     int // the index of the first NUL that makes it binary, or -1
	notUTF8 bool
}

// survey makes a block of data. From a NUL on the input is binary, where NULs
// end lines, so it turns them into terminators.
func (s *Searcher) survey(data []byte) block {
	terminator := s.pattern.Terminator()
	lines, hasNUL := vector.Survey(data, terminator)
	if !hasNUL || s.opts.Binary == BinaryIsText {
		return block{data, lines, -1, s.opts.CheckUTF8 && !s.found.Load() && !couldBeUTF8(data)}
	}
	nul := bytes.IndexByte(data, 0)
	vector.Replace(data[nul:], 0, terminator)
	lines, _ = vector.Survey(data, terminator)
	return block{data, lines, nul, false}
}

// couldBeUTF8 lets pass a character that is cut at either end of data. Text in another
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

// admit takes note of a block's NUL. It reports whether the block is to be
// searched; if not, it has searched the part before the NUL and ended the run.
func (r *run) admit(b block) bool {
	if r.sink.Progress != nil {
		r.sink.Progress(len(b.data))
	}
	if r.opts.CheckUTF8 && r.result.Selected > 0 {
		r.found.Store(true)
	}
	if r.result.NotUTF8 = r.result.NotUTF8 || b.notUTF8; b.nul < 0 {
		return true
	}
	if !r.result.Binary {
		r.result.Binary, r.result.BinaryAt = true, r.base+int64(b.nul)
	}
	if r.base+int64(b.nul) < int64(r.sizes.sniff) {
		b.nul = 0
	}
	r.binaryFrom = min(r.binaryFrom, r.base+int64(b.nul))
	if r.opts.Binary == HideBinary {
		return true
	}
	r.scan(b.data[:b.nul], r.count(b.data[:b.nul]))
	r.conclude(true)
	r.done = true
	return false
}
