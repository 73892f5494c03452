package archive

import (
	"bytes"
	"cmp"
	"errors"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/input"
)

const cpioEnd = "TRAILER!!!"

func readCpio(in *input.Input, visit visitor) error {
	return (&cpioReader{sequence: newSequence(in, in.Pace), visit: visit}).read()
}

// A cpioReader reads cpio archives that follow each other.
type cpioReader struct {
	*sequence
	visit visitor

	// In the newer formats, only the last of a file's names has its content. These are the
	// names that have come before it.
	waiting []entry
	size    int // of their names
	inode   int64
}

func (r *cpioReader) read() (err error) {
	for more := true; more && err == nil; {
		more, err = r.next()
	}
	return err
}

func (r *cpioReader) next() (more bool, _ error) {
	const typeBits, regular = 0o170000, 0o100000
	h, layout, err := r.header()
	if err != nil {
		return false, err
	}
	name, err := r.take(h.nameSize)
	if err := cmp.Or(err, r.align(layout.unit)); err != nil {
		return false, err
	}
	e := entry{path: string(bytes.TrimRight(name, "\x00")), size: h.size, changed: time.Unix(h.changed, 0)}
	if (h.inode != r.inode || e.path == cpioEnd) && !r.release(Regular, "") {
		return false, nil
	}
	r.inode = h.inode
	switch {
	case e.path == cpioEnd:
		return r.afterEnd(isCpio, mayBeginCpio, r.visit)
	case h.mode&typeBits != regular:
		return true, cmp.Or(r.skip(h.size), r.align(layout.unit))
	case h.size == 0 && int64(len(r.waiting)+1) < min(h.links, maxLinks) && r.size < maxLinkNames:
		r.waiting = append(r.waiting, e)
		r.size += len(e.path)
		return true, nil
	}
	more, err = r.member(e, r.visit)
	if !more || err != nil || !r.release(HardLink, e.path) {
		return false, err
	}
	return true, r.align(layout.unit)
}

// So many names of one file, of so many bytes, wait for its content. Further ones count as empty files.
const (
	maxLinks     = 4096
	maxLinkNames = 1 << 20
)

// release shows the waiting names, as links or as empty files.
func (r *cpioReader) release(kind MemberKind, target string) (more bool) {
	waiting := r.waiting
	r.waiting = nil
	r.size = 0
	for _, e := range waiting {
		e.kind = kind
		e.target = target
		e.content = strings.NewReader("")
		if !r.visit(e) {
			return false
		}
	}
	return true
}

func (r *cpioReader) header() (h cpioHeader, _ *cpioLayout, _ error) {
	mark, err := r.source.Peek(cpioMarkSize)
	layout := cpioLayoutOf(mark)
	switch {
	case string(mark) == "07070X":
		return h, nil, errors.New("a package whose names are only in its header cannot be read, such as one with a file of 4 GiB")
	case err != nil:
		return h, nil, r.skip(cpioMarkSize) // for the error
	case layout == nil:
		return h, nil, errCpioHeader
	}
	raw, err := r.take(int64(layout.size))
	if err != nil {
		return h, nil, err
	}
	h, ok := layout.parse(raw)
	if !ok {
		return h, nil, errCpioHeader
	}
	return h, layout, nil
}
