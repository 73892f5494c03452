package unpack

import (
	"io"
	"math"

	"github.com/sgrep/sgrep/internal/input/decode/access"
	"github.com/sgrep/sgrep/internal/input/decode/gunzip"
)

// NewReaderAt returns a reader of what a file holds from a point on, which a Reader has
// recorded for that file. It must be closed.
func NewReaderAt(file io.ReaderAt, p access.Point) *Reader {
	offset := max(p.Bit/8, 0)
	r := NewReader(io.NewSectionReader(file, offset, math.MaxInt64-offset))
	if len(p.State) > 0 {
		resumed := *formatOf([]byte(gzipMark))
		resumed.open = func(r *Reader) (io.Reader, error) { return gunzip.Resume(r.packed, p) }
		r.first = &resumed
	}
	return r
}

// offset returns how much of the input has been taken from r.packed.
func (r *Reader) offset() int64 {
	return r.source.offset - int64(len(r.source.returned)+r.packed.Buffered())
}
