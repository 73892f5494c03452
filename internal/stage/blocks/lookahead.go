package blocks

import (
	"io"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

const (
	// lookaheadInMemory is how much of what a stream is read ahead stays in memory, and
	// maxLookahead the most that is read ahead at all.
	lookaheadInMemory = budget.Lookahead
	maxLookahead      = 1 << 30
)

// A lookahead is a stream that can be read ahead. What is read so is kept, and given again.
type lookahead struct {
	source io.Reader
	err    error // from the source, after what is kept

	memory     []byte
	spill      spool.Ring // for what comes after memory
	read, kept int64
}

func (l *lookahead) Read(p []byte) (int, error) {
	if l.read == l.kept && l.err == nil {
		return l.source.Read(p)
	}
	n, err := l.readKept(p, l.read)
	l.read += int64(n)
	return n, err
}

func (l *lookahead) readKept(p []byte, pos int64) (int, error) {
	switch {
	case pos == l.kept:
		return 0, l.err
	case pos < int64(len(l.memory)):
		return copy(p, l.memory[pos:]), nil
	}
	p = p[:min(int64(len(p)), l.kept-pos)]
	return len(p), l.spill.Get(p, pos)
}

func (l *lookahead) keep(data []byte) error {
	pos := l.kept
	l.kept += int64(len(data))
	if l.kept <= lookaheadInMemory {
		l.memory = append(l.memory, data...)
		return nil
	}
	l.spill.Capacity = 2 * maxLookahead
	return l.spill.Put(data, pos)
}

// ahead returns a reader of what Read would give next. It ends at any error of the source,
// which Read gives in its turn.
func (l *lookahead) ahead() io.Reader { return &aheadReader{lookahead: l, pos: l.read} }

type aheadReader struct {
	lookahead *lookahead
	pos       int64
}

func (r *aheadReader) Read(p []byte) (n int, err error) {
	l := r.lookahead
	switch {
	case r.pos < l.kept:
		n, err = l.readKept(p, r.pos)
	case l.err != nil || l.kept >= maxLookahead:
		return 0, io.EOF
	default:
		n, l.err = l.source.Read(p)
		err = l.keep(p[:n])
	}
	r.pos += int64(n)
	return n, err
}
