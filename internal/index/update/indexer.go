package update

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/sgrep/sgrep/internal/index"
	"github.com/sgrep/sgrep/internal/index/store"
	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/walk"
)

// The longest time for which changes of a file may leave its times alone. The kernel's clock for files ticks at least
// a hundred times a second. Some file systems keep whole seconds, and FAT every other one.
const (
	fineTick   = 20 * time.Millisecond
	coarseTick = 2 * time.Second
)

// A fileError keeps one file out of the index. Any other error ends the update.
type fileError struct{ error }

// errUnsteady tells that a file does not have the bytes that its size says, as it is being changed.
var errUnsteady = errors.New("the file has shrunk")

// An indexer makes the records of one file after another.
type indexer struct {
	*run
	cursor *store.Cursor
	cutter cutter
	system fileSystem // of the last file

	record store.Record
}

func newIndexer(r *run) *indexer {
	return &indexer{run: r, cursor: r.store.Old().NewCursor(), cutter: newCutter(r)}
}

// visit is a [walk.Visit].
func (x *indexer) visit(ctx context.Context, entry *walk.Entry) error {
	err := x.index(ctx, entry)
	fault, ofFile := errors.AsType[fileError](err)
	switch {
	case !ofFile:
		return err
	case !errors.Is(fault.error, errUnsteady):
		x.Report(entry.Path, fault.error)
	}
	return nil
}

func (x *indexer) index(ctx context.Context, entry *walk.Entry) error {
	if entry.Err != nil {
		return fileError{entry.Err}
	}
	path := x.pathOf(entry.Path, entry.RootIndex)
	if !entry.Type.IsRegular() || isBelow(path, x.dir) {
		return nil
	}
	status, err := fsys.StatusOf(entry)
	if err != nil {
		return fileError{err}
	}
	if !x.system.known || x.system.device != status.Device {
		x.system = fileSystemOf(&status, entry.Path)
	}
	if status.Size == 0 || x.system.generated {
		return nil
	}
	x.Progress.Files.Add(1)
	change, err := x.compare(&status, entry.Path)
	if err == nil && (change != index.Unchanged || x.system.remote) {
		err = x.open(ctx, entry)
	}
	if err != nil {
		return err
	}
	return x.store.Add(path, &x.record)
}

// compare looks up the old record of a file. One that was made with other options counts as rewritten.
func (x *indexer) compare(status *fsys.Status, path string) (index.Change, error) {
	r := &x.record
	found, err := x.cursor.Find(index.KeyOf(status), r)
	if !found || !x.decoding.Gives(r) || r.TimeOptions != 0 && r.TimeOptions != x.times.options {
		return index.Rewritten, err
	}
	return index.ChangeOf(r, status, path), nil
}

// open brings the record up to date with the file, as that is once it is open.
func (x *indexer) open(ctx context.Context, entry *walk.Entry) error {
	opened, err := entry.Open()
	if err != nil {
		return fileError{err}
	}
	defer opened.Close()
	file, regular := opened.(*fsys.File)
	if !regular {
		return fileError{errUnsteady}
	}
	status, err := file.Status()
	if err != nil {
		return fileError{err}
	}
	change, err := x.compare(&status, entry.Path)
	if err != nil || change == index.Unchanged {
		return err
	}
	trusted := outlastTick(status.Changed)
	if change != index.Rewritten && !index.SameEnds(&x.record, file) {
		change = index.Rewritten
	}
	if change != index.Renamed {
		err = x.read(ctx, &source{file: file, status: status}, change == index.Grown)
	}
	x.describe(&status, entry.Path, trusted)
	return err
}

// outlastTick waits until a further change of a file would give it a later time than it has. It reports false if that would take too long.
func outlastTick(changed int64) bool {
	tick := fineTick
	if changed%int64(time.Second) == 0 {
		tick = coarseTick
	}
	wait := time.Until(time.Unix(0, changed).Add(tick))
	if wait > 2*fineTick {
		return false
	}
	time.Sleep(wait)
	return changed != 0
}

// describe gives the record the file's status. Without its times, the record counts only once the file has grown.
func (x *indexer) describe(status *fsys.Status, path string, trusted bool) {
	r := &x.record
	r.Key = index.KeyOf(status)
	r.Size = status.Size
	r.Name = index.NameOf(path)
	r.Modified = 0
	r.Changed = 0
	if trusted {
		r.Modified = status.Modified
		r.Changed = status.Changed
	}
	if x.system.remote {
		r.Traits |= store.Remote
	}
}

// A source is an open file, as far as it went when its status was taken. It keeps the first error of the file itself, which
// is not to be taken for one in its content.
type source struct {
	file   io.ReaderAt
	status fsys.Status
	err    error
}

func (s *source) ReadAt(p []byte, offset int64) (int, error) {
	n, err := s.file.ReadAt(p, offset)
	if errors.Is(err, io.EOF) && n < len(p) {
		err = errUnsteady
	}
	if n < len(p) && s.err == nil {
		s.err = fileError{err}
	}
	return n, err
}

// from returns the file from an offset on.
func (s *source) from(offset int64) *io.SectionReader {
	return io.NewSectionReader(s, offset, s.status.Size-offset)
}
