package stream

import (
	"bytes"
	"errors"
	"io"
)

// pageSize is how much of the backlog's older part is read back at a time.
const pageSize = 64 << 10

// A backlog holds the stretch of the input that has been read and may still be
// needed: the line under way and the context before it. The newest part is in
// memory. The rest is in the input itself if that is a file, and else in a spill.
//
//	start        recentAt       end()
//	  | file or spill |  recent   |
type backlog struct {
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

func (b *backlog) open(file io.ReaderAt, origin, maxSpill int64) {
	*b = backlog{
		recent: b.recent[:0], page: b.page[:0],
		file: file, origin: origin, spill: spill{capacity: maxSpill},
	}
}

func (b *backlog) close() {
	b.spill.close()
	b.file = nil
}

func (b *backlog) end() int64 { return b.recentAt + int64(len(b.recent)) }

// add appends the next bytes of the input.
func (b *backlog) add(data []byte) (err error) {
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
	b.recent, b.recentAt = b.recent[:0], b.end()
	return err
}

// shrink gives back the memory that a higher limit has left.
func (b *backlog) shrink() (err error) {
	if len(b.recent) > b.limit {
		err = b.evict()
	}
	if b.page = nil; cap(b.recent) > 2*b.limit {
		b.recent = bytes.Clone(b.recent)
	}
	return err
}

// dropBefore lets go of the input before pos, which may be past the end.
func (b *backlog) dropBefore(pos int64) {
	if b.start = pos; pos > b.recentAt {
		kept := b.recent[min(pos-b.recentAt, int64(len(b.recent))):]
		b.recent, b.recentAt = append(b.recent[:0], kept...), pos
	}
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
		b.page, b.pageAt = b.page[:min(pageSize, b.recentAt-pos)], pos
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
