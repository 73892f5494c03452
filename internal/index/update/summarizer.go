package update

import (
	"bytes"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/index/grams"
	"github.com/sgrep/sgrep/internal/index/store"
	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/format"
	"github.com/sgrep/sgrep/internal/sys/vector"
)

// A summarizer works out what an index keeps of one block after another.
type summarizer struct {
	run *run

	text []byte // of the block, or of its latest part
	long bool   // whether it has had earlier parts, as its last line does not fit
	seen int    // how much of the text was in the part before too

	block  store.Block
	grams  *grams.Set
	filter []byte
	times  *logs.Reader
}

func (s *summarizer) begin() {
	if s.text == nil {
		s.text = make([]byte, 0, 2*s.run.BlockSize)
		s.grams = new(grams.Set)
		s.times = logs.NewReader(&s.run.times.plan)
	}
	s.text = s.text[:0]
	s.long = false
	s.seen = 0
	s.block = store.Block{}
}

// count takes the bytes of the text.
func (s *summarizer) count() {
	b, fresh := &s.block, s.text[s.seen:]
	lines, hasNUL := vector.CountAndFindNUL(fresh, '\n')
	b.Size += int64(len(fresh))
	b.Lines += int64(lines)
	if hasNUL {
		b.NULs += int64(bytes.Count(fresh, []byte{0}))
	}
	if !utf8.Valid(s.text) { // a character that is cut between two parts only costs a search
		b.Flags |= store.NotUTF8
	}
	s.grams.Add(s.text)
}

// takePart makes room for more of the block.
func (s *summarizer) takePart() {
	s.count()
	s.seen = grams.Length - 1
	s.text = append(s.text[:0], s.text[len(s.text)-s.seen:]...)
	s.long = true
}

// summarize takes the rest of a block of a log, or of a text whose format is nil. It stores the filter.
func (s *summarizer) summarize(log *logFormat) (_ store.Block, err error) {
	b := &s.block
	s.count()
	lines := s.text[:vector.LastIndexByte(s.text, '\n')+1]
	if len(lines) < len(s.text) {
		b.Flags |= store.Unended
	}
	if log != nil && log.runtime != format.NoRuntime && (s.long || log.runtime.NextSplit(lines) < len(lines)) {
		b.Flags |= store.Split
	}
	if log == nil || log.fingerprint == 0 || s.long {
		b.Flags |= store.Untimed
	} else {
		log.readTimes(s.times, lines, b)
	}
	s.filter = s.grams.TakeFilter(s.filter[:0], b.Size)
	b.Filter, err = s.run.store.AddFilter(s.filter)
	return *b, err
}
