package patch

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/sys/window"
)

// A text is lines that may be larger than memory. If it cannot be read, it seems to end there, and Err tells why.
type text struct{ window.Window }

// part returns the first of the bytes between two offsets: at least one, unless there is none.
func (t *text) part(from, to int64) []byte {
	if from >= min(to, t.Len()) {
		return nil
	}
	part := t.From(from, 1)
	return part[:min(int64(len(part)), to-from)]
}

// has reports whether some bytes are at an offset.
func (t *text) has(offset int64, want []byte) bool {
	for len(want) > 0 {
		part := t.part(offset, offset+int64(len(want)))
		if len(part) == 0 || !bytes.HasPrefix(want, part) {
			return false
		}
		offset += int64(len(part))
		want = want[len(part):]
	}
	return true
}

// isLineStart reports whether an offset is the first, or comes after a newline.
func (t *text) isLineStart(offset int64) bool { return offset == 0 || t.has(offset-1, []byte{'\n'}) }

// nextLine returns the offset after the line that starts at the given one.
func (t *text) nextLine(offset int64) int64 {
	for part := t.part(offset, t.Len()); len(part) > 0; part = t.part(offset, t.Len()) {
		if end := bytes.IndexByte(part, '\n'); end >= 0 {
			return offset + int64(end) + 1
		}
		offset += int64(len(part))
	}
	return t.Len()
}

// lineBefore returns the start of the line that ends at an offset.
func (t *text) lineBefore(offset int64) int64 {
	for offset--; offset > 0 && t.Err() == nil; {
		part := t.Before(offset, 1)
		offset -= int64(len(part))
		if end := bytes.LastIndexByte(part, '\n'); end >= 0 {
			return offset + int64(end) + 1
		}
	}
	return 0
}

// A passage is some whole lines of a text.
type passage struct {
	*text
	from, to int64
}

func (p passage) isEmpty() bool { return p.from >= p.to }

func (p passage) firstLine() passage { return passage{p.text, p.from, min(p.nextLine(p.from), p.to)} }

func (p passage) lastLine() passage { return passage{p.text, max(p.lineBefore(p.to), p.from), p.to} }

// equals takes a passage of another text.
func (p passage) equals(other passage) bool {
	if p.to-p.from != other.to-other.from {
		return false
	}
	for !p.isEmpty() {
		part := p.part(p.from, p.to)
		if len(part) == 0 || !other.has(other.from, part) {
			return false
		}
		p.from += int64(len(part))
		other.from += int64(len(part))
	}
	return true
}
