// Package wire writes the counts, flags and texts of a binary record, and reads them from one that may be damaged.
package wire

import "encoding/binary"

// AppendWord appends an unsigned varint.
func AppendWord(record []byte, n uint64) []byte { return binary.AppendUvarint(record, n) }

// AppendCount does that for a number that is not negative.
func AppendCount(record []byte, n int64) []byte { return AppendWord(record, uint64(n)) }

// AppendFlag appends 1 or 0.
func AppendFlag(record []byte, set bool) []byte {
	if set {
		return append(record, 1)
	}
	return append(record, 0)
}

// AppendText appends a length, and so many bytes.
func AppendText[T string | []byte](record []byte, text T) []byte {
	return append(AppendCount(record, int64(len(text))), text...)
}

// A Reader takes one part after another from the start of a record. After a part that is
// missing or out of range, it has failed, and gives only zeros.
type Reader struct {
	unread []byte
	failed bool
}

// Reset starts on a record.
func (r *Reader) Reset(record []byte) { *r = Reader{unread: record} }

// Failed reports whether the reader has.
func (r *Reader) Failed() bool { return r.failed }

// Done reports whether all of the record has been read, and found right.
func (r *Reader) Done() bool { return !r.failed && len(r.unread) == 0 }

// Require makes the reader fail unless something is true of what it has given.
func (r *Reader) Require(ok bool) {
	if !ok {
		*r = Reader{failed: true}
	}
}

// Unread returns the rest of the record, and leaves it to be read.
func (r *Reader) Unread() []byte { return r.unread }

// Rest takes the rest of the record.
func (r *Reader) Rest() []byte { return r.Bytes(int64(len(r.unread))) }

// Bytes takes so many. They are a part of the record.
func (r *Reader) Bytes(n int64) []byte {
	r.Require(n <= int64(len(r.unread)))
	if r.failed {
		return nil
	}
	taken := r.unread[:n]
	r.unread = r.unread[n:]
	return taken
}

// Word takes an unsigned varint.
func (r *Reader) Word() uint64 {
	n, size := binary.Uvarint(r.unread)
	r.Require(size > 0)
	r.Bytes(int64(size))
	return n
}

// Count takes a number from 0 to most.
func (r *Reader) Count(most int64) int64 {
	n := r.Word()
	r.Require(most >= 0 && n <= uint64(most))
	if r.failed {
		return 0
	}
	return int64(n)
}

// Signed takes a varint from -most to most.
func (r *Reader) Signed(most int64) int64 {
	n, size := binary.Varint(r.unread)
	r.Require(size > 0 && -most <= n && n <= most)
	r.Bytes(int64(size))
	if r.failed {
		return 0
	}
	return n
}

// Flag takes what [AppendFlag] has appended.
func (r *Reader) Flag() bool { return r.Count(1) == 1 }

// Text takes what [AppendText] has appended. It is a part of the record.
func (r *Reader) Text() []byte { return r.Bytes(r.Count(int64(len(r.unread)))) }
