package blocks

import (
	"bytes"
	"errors"
	"io"

	"github.com/sgrep/sgrep/internal/sys/spool"
)

// pageSize is how much of the backlog's older part is read back at a time.
const pageSize = 64 << 10

// A Backlog holds the stretch of the input that has been read and may still be
// needed: the unit under way and the context before it. The newest part is in
// memory. The rest is in the input itself if that is a file, and else in a spill.
//
//	start        recentAt       end()
//	  | file or spill |  recent   |
//	                              | piece: the block being searched |
type Backlog struct {
	Piece Piece
	Limit int // on what is in memory

	start    int64
	recent   []byte
	recentAt int64

	file   io.ReaderAt
	origin int64 // of the input in file
	spill  spool.Ring

	page   []byte // a copy of some of the older part
	pageAt int64
}

// Open starts on an input, which is at an origin in a file, or else is kept up to a capacity.
func (b *Backlog) Open(file io.ReaderAt, origin int64, terminator byte, capacity int64) {
	*b = Backlog{
		Piece:  Piece{Terminator: terminator},
		Limit:  b.Limit,
		recent: b.recent[:0],
		page:   b.page[:0],
		file:   file,
		origin: origin,
		spill:  spool.Ring{Capacity: capacity},
	}
}

// Close lets go of the input.
func (b *Backlog) Close() {
	b.spill.Close()
	b.file = nil
}

func (b *Backlog) end() int64 { return b.recentAt + int64(len(b.recent)) }

// KeepUpTo copies the piece into the backlog, as far as the given offset.
func (b *Backlog) KeepUpTo(end int64) (err error) {
	if end <= b.end() {
		return nil
	}
	data := b.Piece.Data[b.end()-b.Piece.Offset : end-b.Piece.Offset]
	if len(b.recent)+len(data) > b.Limit {
		err = b.evict()
	}
	if needed := len(b.recent) + len(data); needed > max(cap(b.recent), 2*pageSize) { // in small steps, it would leave much garbage
		b.recent = append(make([]byte, 0, max(needed, b.Limit)), b.recent...)
	}
	b.recent = append(b.recent, data...)
	return err
}

// evict moves the part in memory to the older part.
func (b *Backlog) evict() (err error) {
	if b.file == nil {
		if b.start == b.recentAt {
			b.spill.Restart(b.start)
		}
		err = b.spill.Put(b.recent, b.recentAt)
	}
	b.recentAt = b.end()
	b.recent = b.recent[:0]
	return err
}

// Shrink gives back the memory that a higher limit has left.
func (b *Backlog) Shrink() (err error) {
	if len(b.recent) > b.Limit {
		err = b.evict()
	}
	if cap(b.recent) > 2*b.Limit {
		b.recent = bytes.Clone(b.recent)
	}
	b.page = nil
	return err
}

// DropBefore lets go of the input before pos, which may be past the end.
func (b *Backlog) DropBefore(pos int64) {
	b.start = pos
	if pos > b.recentAt {
		kept := b.recent[min(pos-b.recentAt, int64(len(b.recent))):]
		b.recent = append(b.recent[:0], kept...)
		b.recentAt = pos
	}
}

// NextLine returns the start of the line after the one at pos, which has ended.
func (b *Backlog) NextLine(pos Position) (Position, error) {
	for offset := pos.Offset; ; {
		text, err := b.Between(offset, b.Piece.End())
		if err != nil {
			return pos, err
		}
		if i := bytes.IndexByte(text, b.Piece.Terminator); i >= 0 {
			return Position{Offset: offset + int64(i) + 1, Line: pos.Line + 1}, nil
		}
		if len(text) == 0 {
			return pos, ErrTruncated // the file no longer has the terminator that was read
		}
		offset += int64(len(text))
	}
}

// Between returns at least one of the bytes between two offsets, from the backlog or the piece.
func (b *Backlog) Between(from, to int64) (text []byte, err error) {
	if from >= b.Piece.Offset {
		text = b.Piece.Data[from-b.Piece.Offset:]
	} else {
		text, err = b.From(from)
	}
	return text[:min(int64(len(text)), to-from)], err
}

// From returns some bytes that start at pos: at least one, unless pos is the end.
func (b *Backlog) From(pos int64) ([]byte, error) {
	if pos >= b.recentAt {
		return b.recent[pos-b.recentAt:], nil
	}
	if pos < b.pageAt || pos >= b.pageAt+int64(len(b.page)) {
		if b.page == nil {
			b.page = make([]byte, pageSize)
		}
		b.page = b.page[:min(pageSize, b.recentAt-pos)]
		b.pageAt = pos
		if _, err := b.ReadAt(b.page, pos); err != nil {
			b.page = b.page[:0]
			return nil, err
		}
	}
	return b.page[pos-b.pageAt:], nil
}

// ReadAt fills p with bytes that the backlog holds.
func (b *Backlog) ReadAt(p []byte, pos int64) (int, error) {
	older := p[:max(0, min(int64(len(p)), b.recentAt-pos))]
	if len(older) > 0 {
		if err := b.readOlder(older, pos); err != nil {
			return 0, err
		}
	}
	copy(p[len(older):], b.recent[max(pos-b.recentAt, 0):])
	return len(p), nil
}

func (b *Backlog) readOlder(p []byte, pos int64) error {
	if b.file == nil {
		return b.spill.Get(p, pos)
	}
	return ReadFull(b.file, p, b.origin+pos)
}

// ReadFull reads bytes that the file is known to have had.
func ReadFull(file io.ReaderAt, p []byte, offset int64) error {
	switch n, err := file.ReadAt(p, offset); {
	case n == len(p):
		return nil
	case errors.Is(err, io.EOF):
		return ErrTruncated
	default:
		return err
	}
}

// InFile reports whether the input is a file, so that any of it can be read again.
func (b *Backlog) InFile() bool { return b.file != nil }

// Holds reports whether so many bytes can be kept.
func (b *Backlog) Holds(size int64) bool { return b.file != nil || size <= b.spill.Capacity }

// After returns a reader of what has been read from an offset on.
func (b *Backlog) After(offset int64) io.Reader {
	earlier := io.NewSectionReader(b, offset, max(b.Piece.Offset-offset, 0))
	return io.MultiReader(earlier, bytes.NewReader(b.Piece.Data[max(offset-b.Piece.Offset, 0):]))
}
