package backtrack

import (
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
)

// A strayFinder finds the bytes of a text that are not valid UTF-8. It remembers the latest stretch
// without one, as it is asked about the same stretch many times.
type strayFinder struct {
	text     []byte
	checked  bool
	from, to int // the stretch, which ends at a stray byte or with the text
}

// next returns the position of the first stray byte from pos on, or the length of the text.
func (f *strayFinder) next(pos int) int {
	switch {
	case !f.checked && utf8.Valid(f.text):
		f.to = len(f.text)
	case !f.checked || pos > f.to:
		f.from = pos
		f.to = pos + validPrefix(f.text[pos:])
	case pos < f.from:
		if stray := pos + validPrefix(f.text[pos:f.from]); stray < f.from {
			f.to = stray
		}
		f.from = pos
	}
	f.checked = true
	return f.to
}

// validPrefix returns the number of bytes before the first stray one.
func validPrefix(text []byte) (n int) {
	for n < len(text) {
		if text[n] < utf8.RuneSelf {
			n += charset.ASCIIPrefix(text[n:])
			continue
		}
		_, size := utf8.DecodeRune(text[n:])
		if size == 1 {
			break
		}
		n += size
	}
	return n
}
