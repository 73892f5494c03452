package archive

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/sgrep/sgrep/internal/input"
)

// maxName is the longest name of a member of an ar or cpio archive.
const maxName = 64 << 10

// A sequence reads an archive whose members follow their headers. It reads the archive as
// it comes, so its members are live if it is.
type sequence struct {
	source *bufio.Reader
	pace   input.Pace
	offset int64 // how much has been read
}

func newSequence(r io.Reader, pace input.Pace) *sequence {
	return &sequence{source: bufio.NewReader(r), pace: pace}
}

func (s *sequence) Read(p []byte) (int, error) {
	n, err := s.source.Read(p)
	s.offset += int64(n)
	return n, err
}

// take reads bytes that must be there.
func (s *sequence) take(n int64) ([]byte, error) { return io.ReadAll(s.section(n)) }

// skip passes over bytes that must be there.
func (s *sequence) skip(n int64) error { return s.section(n).drain() }

// align passes over padding, up to a multiple of unit.
func (s *sequence) align(unit int64) error { return s.skip((unit - s.offset%unit) % unit) }

// member shows visit an entry with the next e.size bytes, and moves past them. It reports
// whether more entries are wanted.
func (s *sequence) member(e entry, visit visitor) (more bool, _ error) {
	content := s.section(e.size)
	e.content = content
	e.pace = s.pace
	if !visit(e) {
		return false, nil
	}
	return true, content.drain()
}

// afterEnd passes over the zeros after an archive's end mark, and reports whether another
// archive follows that starts as is tells. Anything else is shown to visit as the rest.
func (s *sequence) afterEnd(is, mayBegin func(head []byte) bool, visit visitor) (another bool, _ error) {
	var (
		head []byte
		err  error
	)
	for len(head) == 0 {
		if _, err := s.source.Peek(1); err != nil {
			return false, ignoreEOF(err)
		}
		buffered, _ := s.source.Peek(s.source.Buffered())
		head = bytes.TrimLeft(buffered, "\x00")
		_, _ = s.source.Discard(len(buffered) - len(head))
	}
	for err == nil && !is(head) && mayBegin(head) {
		head, err = s.source.Peek(len(head) + 1)
	}
	s.offset = 0
	if is(head) {
		return true, nil
	}
	visit(entry{kind: Rest, content: s, pace: s.pace})
	return false, nil
}

// Continues reports whether a tar or cpio archive comes next. These may follow a compressed
// one, as in an initramfs. It only peeks.
func Continues(source *bufio.Reader) bool {
	head, err := source.Peek(source.Buffered())
	for !isCpio(head) && !isTar(head) {
		if err != nil || !mayBeginCpio(head) && !mayBeginTar(head) && len(head) >= tarNameField {
			return false
		}
		head, err = source.Peek(len(head) + 1)
	}
	return true
}

func ignoreEOF(err error) error {
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func (s *sequence) section(size int64) *section { return &section{source: s, left: size} }

// A section is the next bytes of a source, which must all be there.
type section struct {
	source io.Reader
	left   int64
}

func (s *section) Read(p []byte) (int, error) {
	if s.left == 0 {
		return 0, io.EOF
	}
	n, err := s.source.Read(p[:min(int64(len(p)), s.left)])
	s.left -= int64(n)
	if errors.Is(err, io.EOF) && s.left > 0 {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

func (s *section) drain() error {
	_, err := io.Copy(io.Discard, s)
	return err
}
