package fields

import (
	"iter"
	"slices"

	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

// PieceSize is about the most that [Value.Pieces] yields at a time.
const PieceSize = 32 << 10

// Start is [Value.Text] for a caller that needs only the first n bytes. It may return more.
func (v *Value) Start(buffer *[]byte, n int) []byte {
	if v.escaping != backslashes || n >= len(v.raw) {
		return v.Text(buffer)
	}
	u := unescaper{raw: v.raw}
	*buffer = u.appendUpTo((*buffer)[:0], n)
	return *buffer
}

// Pieces yields the text of a value in order, so that a long one need not be copied whole. A piece is
// valid until the next, and may end inside a character. It may use a buffer, and replace it.
func (v *Value) Pieces(buffer *[]byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		if v.escaping != backslashes {
			slices.Chunk(v.Text(buffer), PieceSize)(yield)
			*buffer = longbuf.Free(*buffer)
			return
		}
		for u := (unescaper{raw: v.raw}); len(u.raw) > 0; {
			*buffer = u.appendUpTo((*buffer)[:0], PieceSize)
			if !yield(*buffer) {
				return
			}
		}
	}
}
