package archive

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/input"
)

const (
	arMark       = "!<arch>\n"
	arHeaderSize = 60

	// maxArNames is the largest table of long names.
	maxArNames = 16 << 20
)

var errArHeader = errors.New("the ar archive has a bad header")

// An arReader reads the archives of ar, as GNU, BSD and Windows write them: libraries, and
// Debian's packages.
type arReader struct {
	*sequence
	longNames []byte
}

func readAr(in *input.Input, visit visitor) error {
	r := &arReader{sequence: newSequence(in, in.Pace)}
	err := r.skip(int64(len(arMark)))
	for more := true; more && err == nil; {
		// The padding after the last member may be missing.
		if _, err := r.source.Peek(int(r.offset%2) + 1); err != nil {
			return ignoreEOF(err)
		}
		more, err = r.next(visit)
	}
	return err
}

func (r *arReader) next(visit visitor) (more bool, err error) {
	e, err := r.header()
	switch {
	case err != nil:
		return false, err
	case e.path == "//" && e.size > maxArNames:
		return false, fmt.Errorf("the names in an ar archive may take %d MiB", maxArNames>>20)
	case e.path == "//":
		r.longNames, err = r.take(e.size)
		return true, err
	}
	if err := r.resolveName(&e); err != nil {
		return false, err
	}
	if e.path == "" || e.path == "/SYM64" || strings.HasPrefix(e.path, "__.SYMDEF") { // the index of symbols
		return true, r.skip(e.size)
	}
	return r.member(e, visit)
}

func (r *arReader) header() (e entry, _ error) {
	if err := r.align(2); err != nil {
		return e, err
	}
	header, err := r.take(arHeaderSize)
	if err != nil {
		return e, err
	}
	field := func(from, to int) string { return string(bytes.TrimRight(header[from:to], " ")) }
	e.path = field(0, 16)
	e.size, err = strconv.ParseInt(field(48, 58), 10, 64)
	if err != nil || e.size < 0 || field(58, 60) != "`\n" {
		return e, errArHeader
	}
	if seconds, _ := strconv.ParseInt(field(16, 28), 10, 64); seconds > 0 { // it is often left out
		e.changed = time.Unix(seconds, 0)
	}
	return e, nil
}

// resolveName looks up a name that is too long for the header. BSD puts it before the content.
func (r *arReader) resolveName(e *entry) error {
	if size, ok := numberAfter(e.path, "#1/"); ok {
		if size > min(e.size, maxName) {
			return errArHeader
		}
		name, err := r.take(size)
		e.path = string(bytes.TrimRight(name, "\x00"))
		e.size -= size
		return err
	}
	if offset, ok := numberAfter(e.path, "/"); ok {
		if offset >= int64(len(r.longNames)) {
			return errArHeader
		}
		name := r.longNames[offset:]
		if end := bytes.IndexAny(name, "\n\x00"); end >= 0 {
			name = name[:end]
		}
		e.path = string(name)
	}
	e.path = strings.TrimSuffix(e.path, "/")
	return nil
}

func numberAfter(name, prefix string) (n int64, ok bool) {
	digits, ok := strings.CutPrefix(name, prefix)
	value, err := strconv.ParseUint(digits, 10, 63)
	return int64(value), ok && err == nil
}
