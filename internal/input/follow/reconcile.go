package follow

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"slices"
	"syscall"
	"time"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// reconcile brings the tails into line with what the names lead to. It reports
// whether any name is still being followed or waited for.
func (f *Follower) reconcile(ctx context.Context, names []Name, first bool) (waiting bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.detachRotated()
	for _, file := range f.files {
		file.hasOwnerName = false
		file.listed = false
	}
	maps.DeleteFunc(f.missing, func(path string, _ bool) bool { // it has appeared, as a directory
		return !slices.Contains(names, Name{path, true})
	})
	var previous *tail
	for _, name := range names {
		if name.Given {
			f.events.watchFile(name.Path)
		}
		fresh := f.tails[name.Path] == nil
		f.checkName(name, first)
		switch t := f.tails[name.Path]; {
		case t == nil:
			waiting = waiting || name.Given
		case fresh:
			if first { // what is there already comes out in order
				t.after = previous
				previous = t
			}
			f.start(ctx, t)
			fallthrough
		default:
			waiting = waiting || !t.closed
		}
	}
	f.closeUnclaimed()
	return waiting
}

// checkName gives a name's tail the files that have had the name since the last check.
func (f *Follower) checkName(name Name, first bool) {
	info, err := os.Stat(name.Path)
	var current *followedFile
	if err == nil {
		current, err = f.findOrOpen(name.Path, info)
	}
	// The name may have come and gone more than once. Those files come first.
	var earlier []*followedFile
	for _, path := range f.events.renamedFrom(name.Path) {
		if info, err := os.Stat(path); err == nil && f.find(info) == nil {
			if file, _ := f.findOrOpen(path, info); file != nil && file.owner == nil {
				earlier = append(earlier, file)
			}
		}
	}
	slices.SortStableFunc(earlier, func(a, b *followedFile) int { return a.info.ModTime().Compare(b.info.ModTime()) })
	for _, file := range earlier {
		f.tailOf(name).add(file)
	}

	switch {
	case errors.Is(err, fs.ErrNotExist):
		if first && name.Given {
			f.missing[name.Path] = true
			f.notify(func() { f.Reporter.Notice(name.Path, "no such file; waiting for it to appear") })
		}
	case err != nil:
		delete(f.missing, name.Path)
		if !f.failed[name.Path] {
			f.failed[name.Path] = true
			f.notify(func() { f.Reporter.Trouble(name.Path, err) })
		}
	default:
		delete(f.missing, name.Path)
		if current.owner == nil {
			if first && f.OnlyNew {
				current.skipWholeLines(f.Terminator)
			}
			// A compressed file that appears in a tree is a copy of an old log.
			current.skipCompressed = !first && !name.Given
			f.tailOf(name).add(current)
		}
		current.listed = true
		current.hasOwnerName = current.hasOwnerName || current.owner.name.Path == name.Path
	}
}

// notify makes a report without waiting for the output.
func (f *Follower) notify(report func()) { f.running.Go(report) }

func (f *Follower) find(info fs.FileInfo) *followedFile {
	for _, file := range f.files {
		if os.SameFile(file.info, info) {
			return file
		}
	}
	return nil
}

// findOrOpen returns the file at path, and opens it if it is not yet known.
func (f *Follower) findOrOpen(path string, info fs.FileInfo) (*followedFile, error) {
	switch known := f.find(info); {
	case known != nil:
		return known, nil
	case info.IsDir():
		return nil, syscall.EISDIR
	case !info.Mode().IsRegular():
		return nil, errors.New("not a regular file")
	case len(f.files) >= MaxFollowed:
		return nil, errTooManyFollowed
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	info, err = file.Stat() // the name may lead elsewhere by now
	if known := f.find(info); err != nil || known != nil {
		file.Close()
		return known, err
	}
	f.files = append(f.files, &followedFile{File: file, info: info, lastActive: time.Now(), decoding: &f.Decoding})
	return f.files[len(f.files)-1], nil
}

func (f *Follower) tailOf(name Name) *tail {
	if f.tails[name.Path] == nil {
		f.tails[name.Path] = newTail(f, name)
	}
	return f.tails[name.Path]
}

func (f *Follower) start(ctx context.Context, t *tail) {
	t.ctx = ctx
	first := t.files[0]
	t.backlog = first.info.Size() - first.offset
	in := input.Input{
		ReadCloser: io.NopCloser(t),
		Name:       t.name.Path,
		Info:       first.info,
		Decoded:    true,
		Unfinished: func() bool { return t.backlog > 0 },
	}
	f.running.Go(func() {
		for f.Handle(in, t.name) && t.skipFile() {
			continue
		}
		t.close()
	})
}

// detachRotated removes from their tails the files that have lost their names, have
// been read to the end and are idle. Another name may still claim them.
func (f *Follower) detachRotated() {
	for _, file := range f.files {
		if !file.hasOwnerName && time.Since(file.lastActive) > rotatedFileTimeout && file.superseded() &&
			(file.owner.closed || !file.changed()) {
			file.owner.remove(file)
		}
	}
}

// superseded reports whether a file that has lost its name is done with: another
// has taken the name, it has a new one that is followed, or it has none at all.
func (f *followedFile) superseded() bool {
	info, err := f.Stat()
	return f.owner.files[len(f.owner.files)-1] != f || f.listed || err != nil || fsys.Unlinked(info)
}

// closeUnclaimed closes the files that no name has claimed, and wakes the tails that have
// something to do. That is all that polling needs.
func (f *Follower) closeUnclaimed() {
	f.files = slices.DeleteFunc(f.files, func(file *followedFile) bool {
		if file.owner == nil {
			file.Close()
		} else if file.changed() {
			file.owner.wake()
		}
		return file.owner == nil
	})
	for path, t := range f.tails {
		if len(t.files) == 0 && !t.name.Given {
			t.gone = true
			t.wake()
			delete(f.tails, path)
		}
	}
}
