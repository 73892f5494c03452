package follow

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"time"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// reconcile brings the tails into line with what the names lead to. It reports whether any
// name is still being followed or waited for, and whether something needs another look soon.
func (f *Follower) reconcile(ctx context.Context, names []Name, first bool) (waiting, soon bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.copies.beginCheck()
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
			f.start(ctx, t, first)
			fallthrough
		default:
			waiting = waiting || !t.closed
		}
	}
	if first && f.CaughtUp != nil {
		f.running.Go(func() {
			if previous != nil {
				<-previous.caughtUp
			}
			f.CaughtUp()
		})
	}
	f.closeUnclaimed()
	failing := f.reportFailures(first)
	return waiting, failing || f.copies.waiting
}

// checkName gives a name's tail the files that have had the name since the last check.
func (f *Follower) checkName(name Name, first bool) {
	realPath, info, err := f.resolve(name)
	var current *followedFile
	if err == nil {
		current = f.find(info)
	}
	if err == nil && current == nil && (first || name.Given || f.isNews(name, info)) {
		current, err = f.open(name.Path, info)
	}
	f.noteOutcome(name, err, first)

	t := f.tails[name.Path]
	fresh := t == nil
	missed := f.openRenamed(name)
	if fresh && (len(missed) > 0 || current != nil && current.owner == nil) {
		t = newTail(f, name)
		f.tails[name.Path] = t
	}
	if t != nil {
		t.realPath = cmp.Or(realPath, t.realPath)
		if t.current != nil {
			f.checkIntact(t.current)
		}
		rotated := t.mayHaveRotated(current) && !fresh
		if first || rotated || f.copies.due {
			missed = append(missed, f.copies.besides(t, first, rotated)...)
		}
		t.addMissed(missed, current)
	}
	if current == nil {
		return
	}
	if current.owner == nil {
		if first {
			f.skipOld(current)
		}
		current.intact() // for its head
		t.add(current)
	}
	current.listed = true
	current.hasOwnerName = current.hasOwnerName || current.owner == t
}

// skipOld passes over what is not wanted of a file that is there at the start.
func (f *Follower) skipOld(file *followedFile) {
	if f.OnlyNew {
		file.skipWholeLines(f.Terminator, file.info.Size())
	} else if f.StartAt != nil {
		if offset := f.StartAt(io.NewSectionReader(file, 0, file.info.Size())); offset > 0 {
			file.skipWholeLines(f.Terminator, offset)
		}
	}
}

// resolve looks up a name, and watches the directory in which its file is rotated. It returns
// no path for a link that leads nowhere.
func (f *Follower) resolve(name Name) (realPath string, _ fs.FileInfo, _ error) {
	realPath = filepath.Clean(name.Path)
	if name.Given {
		f.events.watchDir(filepath.Dir(realPath))
	}
	info, err := os.Lstat(name.Path)
	if err != nil || info.Mode().Type() != fs.ModeSymlink {
		return realPath, info, err
	}
	realPath, err = filepath.EvalSymlinks(name.Path)
	if err == nil {
		f.events.watchDir(filepath.Dir(realPath))
	}
	info, err = os.Stat(name.Path)
	return realPath, info, err
}

// isNews reports whether a file that has turned up in a tree is to be read under its name.
func (f *Follower) isNews(name Name, info fs.FileInfo) bool {
	return !info.Mode().IsRegular() || f.copies.admits(name.Path, info)
}

// openRenamed returns the files that have had a name and lost it again, unseen.
func (f *Follower) openRenamed(name Name) (files []*followedFile) {
	origin := filepath.Clean(name.Path)
	if t := f.tails[name.Path]; t != nil {
		origin = t.realPath
	}
	for _, path := range f.events.renamedFrom(origin) {
		if info, err := os.Stat(path); err == nil && f.find(info) == nil && f.isNews(Name{Path: path}, info) {
			if file, _ := f.open(path, info); file != nil && file.owner == nil {
				files = append(files, file)
			}
		}
	}
	return files
}

// checkIntact starts a file anew if it has been truncated.
func (f *Follower) checkIntact(file *followedFile) {
	if file.owner != nil && !file.wiped && !file.intact() {
		f.restart(file)
	}
}

// restart moves the cursor of a truncated file to its start, or gives the file up if it has lost
// its name. What had not been read is looked for in copies.
func (f *Follower) restart(file *followedFile) {
	t := file.owner
	former := &formerContent{cursor: file.cursor, owner: t}
	f.copies.history.addFormer(former)
	t.noteFormer(file, former)
	if now, err := os.Stat(t.name.Path); err != nil || !os.SameFile(now, file.info) { // as shred does it
		file.cursor = cursor{ignored: true, wiped: true}
		t.addMissed(f.copies.besides(t, false, true), t.current)
		return
	}
	file.cursor = cursor{truncated: true}
	t.truncation = errTruncated
	t.addMissed(f.copies.besides(t, false, true), file)
	if former.size > former.seen && !former.ignored && slices.Contains(f.copies.history.former, former) {
		t.truncation = errTruncatedUnread
	}
}

// notify makes a report without waiting for the output.
func (f *Follower) notify(report func()) { f.running.Go(report) }

func (f *Follower) trouble(path string, err error) {
	f.notify(func() { f.Reporter.Trouble(path, err) })
}

func (f *Follower) find(info fs.FileInfo) *followedFile {
	for _, file := range f.files {
		if os.SameFile(file.info, info) {
			return file
		}
	}
	return nil
}

// open opens a file that is not held. If its name leads to one that is by now, it returns that.
func (f *Follower) open(path string, info fs.FileInfo) (*followedFile, error) {
	switch {
	case info.IsDir():
		return nil, syscall.EISDIR
	case !info.Mode().IsRegular():
		return nil, errors.New("not a regular file")
	case fsys.Generated(path):
		return nil, errGenerated
	case len(f.files) >= MaxFollowed:
		return nil, errTooManyFollowed
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	info, err = file.Stat()
	if known := f.find(info); err != nil || known != nil {
		file.Close()
		return known, err
	}
	held := f.hold(file, info)
	if former := f.copies.history.takeClosed(info); former != nil { // a listing can miss a file that is being renamed
		held.cursor = former.cursor
	}
	return held, nil
}

func (f *Follower) hold(file *os.File, info fs.FileInfo) *followedFile {
	held := &followedFile{File: file, info: info, lastActive: time.Now(), decoding: &f.Decoding}
	f.files = append(f.files, held)
	return held
}

func (f *Follower) start(ctx context.Context, t *tail, initial bool) {
	t.ctx = ctx
	first := t.files[0]
	if initial {
		t.backlog = first.info.Size() - first.offset
	}
	in := input.Input{
		ReadCloser: io.NopCloser(t),
		Name:       t.name.Path,
		Info:       first.info,
		Decoded:    true,
		Unfinished: func() bool { return t.backlog > 0 },
	}
	if initial && f.OnlyNew {
		in.Earlier = earlierText(ctx, first)
	}
	f.running.Go(func() {
		for t.goOn(f.Handle(in, t.name)) {
			in.Earlier = nil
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
			file.lastOwner = file.owner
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
			f.copies.noteClosed(file)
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
