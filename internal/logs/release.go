package logs

import "github.com/sgrep/sgrep/internal/sys/longbuf"

// Release ends the entry, and gives back the memory that a long one has taken.
func (e *Entry) Release() {
	e.Show(nil, e.header)
	if e.parser != nil {
		e.parser.Release()
	}
}

// Release tells that the entries so far have been dealt with. If they were long, their memory is given
// back. It is called between two lines.
func (r *Reader) Release() {
	if longbuf.Lent(r.parts) {
		r.entry.Release()
		r.parts = longbuf.Free(r.parts)
	}
	r.ReleaseJoined()
}

// ReleaseJoined is Release for only the entry of [Reader.EndEntry].
func (r *Reader) ReleaseJoined() {
	if longbuf.Lent(r.joiner.taken) {
		r.joined.Release()
		r.joiner.Release()
	}
}

// Close is Release at the end of a log, which may be in the middle of a line or an entry.
func (r *Reader) Close() {
	r.joiner.Take()
	r.Release()
}
