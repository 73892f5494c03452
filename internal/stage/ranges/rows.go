package ranges

import (
	"bytes"
	"cmp"
	"iter"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/format"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

// texts yields the lines between two offsets, many at a time. It leaves out one that is too long to have fields,
// and a last one without a terminator.
func (f *File) texts(from, to int64) iter.Seq2[[]byte, int64] {
	return func(yield func([]byte, int64) bool) {
		buffer := make([]byte, f.counter.BlockSize)
		defer func() { longbuf.Free(buffer) }()
		for midLine := false; from < to && f.err == nil; {
			data := buffer[:min(int64(len(buffer)), to-from)]
			f.err = blocks.ReadFull(f.content, data, from)
			start, end := 0, bytes.LastIndexByte(data, f.terminator)+1
			if midLine {
				start = bytes.IndexByte(data, f.terminator) + 1
			}
			switch {
			case f.err != nil, end > 0 && !yield(data[start:end], from+int64(start)):
				return
			case end == 0 && len(data) == len(buffer) && len(data) <= fields.MaxLine:
				size := min(2*len(buffer), fields.MaxLine+1)
				buffer = longbuf.Grow(buffer[:0], size)[:size]
			default:
				from += int64(cmp.Or(end, len(data)))
				midLine = end == 0
			}
		}
	}
}

// rowStart returns the start of the first row of a table at or after the start of a line. Only a reading from
// the start of an earlier row can tell whether that line is within quotes.
func (f *File) rowStart(earlier, offset int64) int64 {
	if offset <= earlier || offset == f.content.Size() {
		return max(offset, earlier)
	}
	header, state := f.worker.Log.Header(), format.Ended
	for text, base := range f.texts(earlier, f.content.Size()) {
		for i := 0; i < len(text); {
			if state == format.Ended {
				i += header.NextInOrder(text[i:], f.terminator)
				if base+int64(i) >= offset {
					return offset
				}
			}
			if size := bytes.IndexByte(text[i:], f.terminator); size >= 0 {
				state = state.After(text[i:i+size], header)
				i += size + 1
				offset = max(offset, base+int64(i))
			}
		}
	}
	return f.content.Size()
}

// keepRowsWhole moves the edges of the ranges of a table out of its quoted cells.
func (f *File) keepRowsWhole(ranges []Range) (whole []Range) {
	earlier := f.learnt
	for _, r := range ranges {
		if r.From > 0 {
			r.From = f.rowStart(earlier, r.From)
		}
		r.To = f.rowStart(max(r.From, earlier), r.To)
		earlier = r.To
		if r.From < r.To {
			whole = append(whole, r)
		}
	}
	return whole
}
