package stage

import (
	"bytes"
	"errors"
	"io"
)

// pageSize is how much of the backlog's older part is read back at a time.
const pageSize = 64 << 10

// A backlog holds the stretch of the input that has been read and may still be
// needed: the unit under way and the context before it. The newest part is in
// memory. The rest is in the input itself if that is a file, and else in a spill.
//
//	start        recentAt       end()
//	  | file or spill |  recent   |
//	                              | piece: the block being searched |
type backlog struct {
	piece piece

	start    int64
	recent   []byte
	recentAt int64
	limit    int // on len(recent)

	file   io.ReaderAt
	origin int64 // of the input in file
	spill  spill

	page   []byte // a copy of some of the older part
	pageAt int64
}

func (b *backlog) open(file io.ReaderAt, origin int64, spec *spec) {
	*b = backlog{
		piece:  piece{terminator: spec.terminator},
		recent: b.recent[:0],
		page:   b.page[:0],
		file:   file,
		origin: origin,
		spill:  spill{capacity: spec.MaxLineSize},
	}
}

func (b *backlog) close() {
	b.spill.close()
	b.file = nil
}

func (b *backlog) end() int64 { return b.recentAt + int64(len(b.recent)) }

// keepUpTo copies the piece into the backlog, as far as the given offset.
func (b *backlog) keepUpTo(end int64) (err error) {
	if end <= b.end() {
		return nil
	}
	data := b.piece.data[b.end()-b.piece.offset : end-b.piece.offset]
	if len(b.recent)+len(data) > b.limit {
		err = b.evict()
	}
	b.recent = append(b.recent, data...)
	return err
}

// evict moves the part in memory to the older part.
func (b *backlog) evict() (err error) {
	if b.file == nil {
		if b.start == b.recentAt {
			b.spill.restart(b.start)
		}
		err = b.spill.write(b.recent, b.recentAt)
	}
	b.recentAt = b.end()
	b.recent = b.recent[:0]
	return err
}

// shrink gives back the memory that a higher limit has left.
func (b *backlog) shrink() (err error) {
	if len(b.recent) > b.limit {
		err = b.evict()
	}
	if cap(b.recent) > 2*b.limit {
		b.recent = bytes.Clone(b.recent)
	}
	b.page = nil
	return err
}

// dropBefore lets go of the input before pos, which may be past the end.
func (b *backlog) dropBefore(pos int64) {
	b.start = pos
	if pos > b.recentAt {
		kept := b.recent[min(pos-b.recentAt, int64(len(b.recent))):]
		b.recent = append(b.recent[:0], kept...)
		b.recentAt = pos
	}
}

// nextLine returns the start of the line after the one at pos, which has ended.
func (b *backlog) nextLine(pos position) (position, error) {
	for offset := pos.offset; ; {
		text, err := b.between(offset, b.piece.end())
		if err != nil {
			return pos, err
		}
		if i := bytes.IndexByte(text, b.piece.terminator); i >= 0 {
			return position{offset + int64(i) + 1, pos.line + 1}, nil
		}
		if len(text) == 0 {
			return pos, ErrTruncated // the file no longer has the terminator that was read
		}
		offset += int64(len(text))
	}
}

// between returns at least one of the bytes between two offsets, from the backlog or the piece.
func (b *backlog) between(from, to int64) (text []byte, err error) {
	if from >= b.piece.offset {
		text = b.piece.data[from-b.piece.offset:]
	} else {
		text, err = b.from(from)
	}
	return text[:min(int64(len(text)), to-from)], err
}

// from returns some bytes that start at pos: at least one, unless pos is the end.
func (b *backlog) from(pos int64) ([]byte, error) {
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
func (b *backlog) ReadAt(p []byte, pos int64) (int, error) {
	older := p[:max(0, min(int64(len(p)), b.recentAt-pos))]
	if len(older) > 0 {
		if err := b.readOlder(older, pos); err != nil {
			return 0, err
		}
	}
	copy(p[len(older):], b.recent[max(pos-b.recentAt, 0):])
	return len(p), nil
}

func (b *backlog) readOlder(p []byte, pos int64) error {
	if b.file == nil {
		return b.spill.read(p, pos)
	}
	return readFull(b.file, p, b.origin+pos)
}

// readFull reads bytes that the file is known to have had.
func readFull(file io.ReaderAt, p []byte, offset int64) error {
	switch n, err := file.ReadAt(p, offset); {
	case n == len(p):
		return nil
	case errors.Is(err, io.EOF):
		return ErrTruncated
	default:
		return err
	}
}
