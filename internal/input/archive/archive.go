// Package archive turns an archive into the inputs that it holds. It knows an archive
// by its bytes, never by its name.
package archive

import (
	"archive/tar"
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"time"

	"github.com/sgrep/sgrep/internal/input"
)

// MaxDepth is how many archives may be inside each other.
const MaxDepth = 4

var (
	// ErrTooDeep is the error of an archive that is inside MaxDepth others.
	ErrTooDeep = fmt.Errorf("archives may be nested %d deep", MaxDepth)

	errCutShort  = errors.New("the archive ends early")
	errTarHeader = errors.New("the tar archive has a bad header")
	errDamaged   = errors.New("the member is damaged: its size or checksum is wrong")
)

// A Member is a file in an archive. It is valid until the next one.
type Member struct {
	input.Input
	Kind MemberKind
	Path string // inside the archive
	Err  error  // why it cannot be read

	// Target is the path of the member that has the content of a HardLink.
	Target string
}

// A MemberKind says what a member is.
type MemberKind uint8

// The kinds. A stub and a rest have the name of the archive itself.
const (
	Regular  MemberKind = iota
	HardLink            // another name of an earlier member, with no content of its own
	Stub                // what comes before the archive, such as the program that extracts it
	Rest                // what lies beside it, and may be another archive
)

// An entry is what the reader of one format knows of a member.
type entry struct {
	kind    MemberKind
	content io.Reader
	path    string
	name    string // the path as it is shown, if that differs
	target  string
	size    int64
	changed time.Time
	pace    input.Pace
	err     error
}

// A visitor is given each entry, and reports whether more are wanted.
type visitor func(entry) bool

// Members yields the files of an archive, in its order. If the archive itself cannot be
// read to its end, the last thing yielded is that error.
func (f *Format) Members(in *input.Input) iter.Seq2[Member, error] {
	return func(yield func(Member, error) bool) {
		var err error
		switch {
		case f.read == nil:
			err = fmt.Errorf("%s archives cannot be read", f.name)
		case in.Depth >= MaxDepth && !f.MayBeStub():
			err = ErrTooDeep
		default:
			err = f.read(in, func(e entry) bool { return yield(e.memberOf(in), nil) })
		}
		if err != nil {
			yield(Member{}, explain(err))
		}
	}
}

func (e entry) memberOf(archive *input.Input) Member {
	m := Member{Kind: e.kind, Path: e.path, Target: e.target, Err: e.err}
	if e.kind == Stub || e.kind == Rest {
		m.Input = *archive
		m.File = nil
		m.Part = input.Part{}
	} else {
		m.Input = input.Input{Name: archive.Name + "!" + cmp.Or(e.name, e.path), Changed: e.changed, Size: e.size, Depth: archive.Depth}
	}
	if e.kind != Stub {
		m.Depth++
	}
	m.ReadCloser = io.NopCloser(memberReader{e.content})
	m.Pace = e.pace
	return m
}

func explain(err error) error {
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errCutShort
	case errors.Is(err, tar.ErrHeader):
		return errTarHeader
	}
	return err
}

// A memberReader words the error of a member that is cut short or damaged.
type memberReader struct{ io.Reader }

func (r memberReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if errors.Is(err, zip.ErrFormat) || errors.Is(err, zip.ErrChecksum) {
		return n, errDamaged
	}
	return n, explain(err)
}
