// Package archive turns an archive into the inputs that it holds. It knows an archive
// by its first bytes, never by its name.
package archive

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/input"
)

// A Kind is a format of archives.
type Kind uint8

// The kinds.
const (
	None Kind = iota
	Tar
	Zip
)

// MaxDepth is how many archives may be inside each other.
const MaxDepth = 4

// ErrTooDeep is the error of an archive that is inside MaxDepth others.
var ErrTooDeep = fmt.Errorf("archives may be nested %d deep", MaxDepth)

// KindOf returns the kind of archive that starts with head.
func KindOf(head []byte) Kind {
	switch {
	case bytes.HasPrefix(head, []byte(zipMark)):
		return Zip
	case isTar(head):
		return Tar
	}
	return None
}

// MayBegin reports whether head is too short for KindOf, and looks like the start of an archive.
func MayBegin(head []byte) bool {
	return len(head) < len(zipMark) && strings.HasPrefix(zipMark, string(head)) || mayBeginTar(head)
}

// A Member is a regular file in an archive. It is valid until the next one.
type Member struct {
	input.Input
	Path string // inside the archive
	Err  error  // why it cannot be read
}

// An entry is what the reader of one format knows of a member.
type entry struct {
	content io.Reader
	path    string
	size    int64
	changed time.Time
	pace    input.Pace
	err     error
}

// Members yields the regular files of an archive, in its order. If the archive itself
// cannot be read to its end, the last thing yielded is that error.
func Members(kind Kind, in *input.Input) iter.Seq2[Member, error] {
	return func(yield func(Member, error) bool) {
		each := func(e entry) bool {
			member := input.Input{
				ReadCloser: io.NopCloser(memberReader{e.content}),
				Name:       in.Name + "!" + e.path,
				Changed:    e.changed,
				Size:       e.size,
				Pace:       e.pace,
				Depth:      in.Depth + 1,
			}
			return yield(Member{Input: member, Path: e.path, Err: e.err}, nil)
		}
		var err error
		switch {
		case in.Depth == MaxDepth:
			err = ErrTooDeep
		case kind == Tar:
			err = readTar(in, each)
		default:
			err = readZip(in, each)
		}
		if err != nil {
			yield(Member{}, explain(err))
		}
	}
}

func explain(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the archive ends early")
	}
	return err
}

// A memberReader words the error of a member that is cut short.
type memberReader struct{ io.Reader }

func (r memberReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	return n, explain(err)
}
