// Package xmlscan reads the text of the elements of an XML document, without allocating for each.
//
// It is for documents that hold data: it passes over attributes, namespaces and comments. It
// accepts the control characters that XML forbids, as stores send them in keys.
package xmlscan

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"sync"
)

// maxToken bounds a tag, the path, and the text of an element.
const maxToken = 16 << 10

// ErrSyntax is the error of a document that is not XML, or has a token that is too long.
var ErrSyntax = errors.New("not valid XML")

var scanners sync.Pool

// A Scanner stops at the end of each element below the root.
type Scanner struct {
	source *bufio.Reader
	root   string
	path   []byte // of the innermost open element, with a slash before each name
	text   []byte // since the latest tag
	ended  bool   // whether the last element in path has ended
	err    error  // io.EOF after the end of the root
}

// New returns a scanner, of which Root must be called first.
func New(source io.Reader) *Scanner {
	s, ok := scanners.Get().(*Scanner)
	if !ok {
		return &Scanner{source: bufio.NewReaderSize(source, maxToken)}
	}
	s.source.Reset(source)
	*s = Scanner{source: s.source, path: s.path[:0], text: s.text[:0]}
	return s
}

// Release gives up the scanner, so that its buffers are used again.
func (s *Scanner) Release() {
	s.source.Reset(nil)
	scanners.Put(s)
}

// Root reads the start of the document, and returns the name of its root element.
func (s *Scanner) Root() (string, error) {
	t, err := s.nextTag()
	if err != nil {
		return "", err
	}
	s.root = string(t.name)
	switch t.kind {
	case endTag:
		return "", ErrSyntax
	case emptyTag:
		s.err = io.EOF
	case startTag:
	}
	return s.root, nil
}

// Next goes to the end of the next element, and reports whether there is one.
func (s *Scanner) Next() bool {
	if s.ended {
		s.path = s.path[:bytes.LastIndexByte(s.path, '/')]
		s.ended = false
	}
	for s.err == nil && !s.ended {
		s.err = s.step()
	}
	return s.err == nil
}

// step reads up to the end of the next tag.
func (s *Scanner) step() error {
	s.text = s.text[:0]
	t, err := s.nextTag()
	switch {
	case err != nil:
		return err
	case t.kind != endTag && len(s.path) < maxToken:
		s.path = append(append(s.path, '/'), t.name...)
		s.text = s.text[:0]
		s.ended = t.kind == emptyTag
		return nil
	case t.kind == endTag && len(s.path) == 0 && string(t.name) == s.root:
		_, _ = s.source.Peek(maxToken) // an HTTP connection is used again only if its body has been read
		return io.EOF
	case t.kind == endTag && len(s.path) > 0 && bytes.Equal(t.name, s.path[bytes.LastIndexByte(s.path, '/')+1:]):
		s.ended = true
		return nil
	}
	return ErrSyntax
}

// Path returns the names from below the root to the element, joined by slashes. It is valid until
// the next call of Next.
func (s *Scanner) Path() []byte { return s.path[1:] }

// Text returns the text of an element that has no elements in it. It is valid as long as the path.
func (s *Scanner) Text() []byte { return s.text }

// Err returns why Next has stopped, or nil if the document is complete. For one that is cut short,
// that is io.ErrUnexpectedEOF.
func (s *Scanner) Err() error {
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}
