package rg

import (
	"cmp"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/sys/spool"
	"github.com/sgrep/sgrep/internal/sys/window"
	"github.com/sgrep/sgrep/search"
)

// maxScratch is how much of a scratch text is collected in memory at a time.
const maxScratch = 128 << 10

// leastPart is the size of the parts that an [output.Source] promises.
const leastPart = 1000

// A scratch is a text that is first put together and then read. It may be larger than memory.
type scratch struct {
	recent  []byte
	earlier spool.Spool
	window  window.Window
	err     error
}

func (s *scratch) len() int64 { return s.earlier.Len() + int64(len(s.recent)) }

func (s *scratch) addText(text string) {
	s.recent = append(s.recent, text...)
	if len(s.recent) >= maxScratch {
		s.spill()
	}
}

func (s *scratch) addSpan(from *content, part search.Span) {
	for part.Start < part.End {
		text := from.From(part.Start)
		if len(text) == 0 {
			return // it cannot be read again, as the search will tell
		}
		text = text[:min(int64(len(text)), part.End-part.Start, maxScratch)]
		s.recent = append(s.recent, text...)
		if len(s.recent) >= maxScratch {
			s.spill()
		}
		part.Start += int64(len(text))
	}
}

// addReplacement adds that of the match which a line has just yielded. The content must be that line.
func (s *scratch) addReplacement(from *content, line *delivery.Line, match search.Span, template output.Template) {
	template.Expand(line, match, s.addText, func(group search.Span) { s.addSpan(from, group) })
}

func (s *scratch) spill() {
	if s.err == nil {
		_, s.err = s.earlier.Write(s.recent)
	}
	s.recent = s.recent[:0]
}

// seal ends the adding, so that the text can be read.
func (s *scratch) seal() {
	if s.earlier.Len() == 0 {
		s.window.Show(s.recent)
		return
	}
	s.spill()
	s.window.Open(&s.earlier, 0, s.earlier.Len())
}

// From implements [output.Source].
func (s *scratch) From(pos int64) []byte { return s.window.From(pos, leastPart) }

// clear empties the text. It returns any error that its temporary file has had.
func (s *scratch) clear() (err error) {
	s.recent = s.recent[:0]
	if s.earlier.Len() > 0 {
		err = cmp.Or(s.err, s.window.Err())
		s.earlier.Reset()
	}
	return err
}
