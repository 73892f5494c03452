// Package growing gives a matcher access to a text that comes in pieces. Only the latest piece is
// in memory. What is before it is read again when it is needed.
package growing

import (
	"io"
	"unicode/utf8"
)

// pageSize is how much of the earlier text is read at a time.
const pageSize = 64 << 10

// A Text is what there is of a text so far. If reading fails, it seems to end there, and
// [Text.Err] tells why.
type Text struct {
	earlier io.ReaderAt
	floor   int64 // the first position that may be read

	piece  []byte
	offset int64 // of the piece
	last   bool

	page   []byte
	pageAt int64
	err    error
}

// Reset begins with an empty text at a position. The bytes before each piece will be in earlier.
func (t *Text) Reset(earlier io.ReaderAt, start int64) {
	*t = Text{earlier: earlier, floor: start, offset: start, page: t.page[:0]}
}

// Extend makes the text go up to the end of a piece at an offset.
func (t *Text) Extend(piece []byte, offset int64, last bool) {
	t.piece = piece
	t.offset = offset
	t.last = last
}

// DropBefore promises that nothing before a position will be read.
func (t *Text) DropBefore(pos int64) { t.floor = max(t.floor, pos) }

// Floor returns the first position that may still be read.
func (t *Text) Floor() int64 { return t.floor }

// End returns the position after the last byte so far.
func (t *Text) End() int64 { return t.offset + int64(len(t.piece)) }

// Complete reports whether the text ends there.
func (t *Text) Complete() bool { return t.last }

// Err returns the error that reading met, if any.
func (t *Text) Err() error { return t.err }

// From returns bytes that start at pos: enough for a character, unless the text ends before. They
// are valid until the next call.
func (t *Text) From(pos int64) []byte {
	if pos >= t.offset {
		return t.piece[pos-t.offset:]
	}
	if !t.load(pos, min(pos+utf8.UTFMax, t.End())) {
		return nil
	}
	return t.page[pos-t.pageAt:]
}

// Before is From for the bytes that end at pos.
func (t *Text) Before(pos int64) []byte {
	from := max(pos-utf8.UTFMax, t.floor)
	if from >= t.offset {
		return t.piece[max(t.floor-t.offset, 0) : pos-t.offset]
	}
	if !t.load(from, pos) {
		return nil
	}
	return t.page[max(t.floor-t.pageAt, 0) : pos-t.pageAt]
}

// Append appends the bytes between two positions.
func (t *Text) Append(buffer []byte, from, to int64) []byte {
	for from < to && t.err == nil {
		part := t.From(from)
		part = part[:min(int64(len(part)), to-from)]
		buffer = append(buffer, part...)
		from += int64(len(part))
	}
	return buffer
}

// load makes the page hold the bytes between two positions near or before the piece's start.
func (t *Text) load(from, to int64) bool {
	if from >= t.pageAt && to <= t.pageAt+int64(len(t.page)) || t.err != nil {
		return t.err == nil
	}
	t.pageAt = max(from-pageSize/2, t.floor)
	end := min(to+pageSize/2, max(t.offset, to))
	if size := int(end - t.pageAt); size > cap(t.page) {
		t.page = make([]byte, 2*size)
	}
	t.page = t.page[:end-t.pageAt]
	older := t.page[:min(end, t.offset)-t.pageAt]
	if n, err := t.earlier.ReadAt(older, t.pageAt); n < len(older) {
		t.err = err
	}
	copy(t.page[len(older):], t.piece)
	return t.err == nil
}
