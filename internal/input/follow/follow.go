// Package follow reads files, and then what is appended to them.
//
// Each name becomes one input. Whatever happens underneath, such as a rotated or a
// truncated log, the search sees one stream and keeps its state.
package follow

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

const (
	// MaxFollowed is the most files that are followed at a time.
	MaxFollowed = 1024

	// linger is how long a file that has lost its name must be quiet before it
	// is let go. A writer goes on in a rotated log until it is told to reopen.
	linger = 5 * time.Second
)

var errTooManyFollowed = fmt.Errorf("not followed: the limit is %d files", MaxFollowed)

// A Follower reads files, and then what is appended to them.
//
// It follows names: each is one input, a [tail], through all the files that bear
// the name in turn. It knows files by their identity, and holds them open so that
// no other can take that over. A file that is renamed is therefore not read twice.
//
// One goroutine keeps that knowledge up to date. It never waits for a search, so a
// slow reader of the output does not make it miss a rotation.
type Follower struct {
	// List returns the names to follow now, in order, and calls watch for
	// each directory in which more may appear, before it looks into it.
	List func(watch func(dir string)) []Name

	OnlyNew    bool           // whether to pass over the whole lines that are there at the start
	Decoding   decode.Options // for text, which each file may have in its own way; Handle gets compressed data as it is
	Terminator byte
	Reporter   input.Reporter

	// Handle searches one name's input and closes it. Each call has its own goroutine.
	// If it gives up on a file for being binary, it is called again for what follows.
	Handle func(in input.Input, name Name) (binary bool)

	mu      sync.Mutex
	tails   map[string]*tail
	files   []*followed
	failed  map[string]bool // the names that have been complained of
	missing map[string]bool // the given names that have never been there
	events  watcher
	ended   chan struct{} // told when a tail ends
	running sync.WaitGroup
}

// A Name is a path to follow.
type Name struct {
	Path  string
	Given bool // whether it was asked for itself, and so is waited for when it is not there
}

// A followed is an open file, and how far it has been read.
type followed struct {
	*os.File
	info           fs.FileInfo
	owner          *tail // nil while it is between two names
	named          bool  // whether its owner's name still leads to it
	listed         bool  // whether any followed name does
	active         time.Time
	decoding       *decode.Options
	skipCompressed bool
	cursor
}

// Run follows until ctx ends, or every search has ended and no new file can appear.
func (f *Follower) Run(ctx context.Context) {
	f.tails, f.failed, f.missing = make(map[string]*tail), make(map[string]bool), make(map[string]bool)
	f.ended = make(chan struct{}, 1)
	f.events.open()
	defer f.events.close()

	for first := true; ctx.Err() == nil; first = false {
		trees, start := false, time.Now()
		names := f.List(func(dir string) {
			trees = true
			f.events.watchDir(dir)
		})
		if waiting := f.survey(ctx, names, first); !waiting && !trees {
			break
		}
		f.events.wait(ctx, time.Since(start), f.ended, f.wake)
	}
	f.running.Wait()
	for _, file := range f.files {
		file.Close()
	}
	for _, path := range slices.Sorted(maps.Keys(f.missing)) {
		f.Reporter.Trouble(path, syscall.ENOENT)
	}
}

// survey brings the tails into line with what the names lead to. It reports
// whether any name is still being followed or waited for.
func (f *Follower) survey(ctx context.Context, names []Name, first bool) (waiting bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.retire()
	for _, file := range f.files {
		file.named, file.listed = false, false
	}
	maps.DeleteFunc(f.missing, func(path string, _ bool) bool { // it has come, as a directory
		return !slices.Contains(names, Name{path, true})
	})
	var previous *tail
	for _, name := range names {
		if name.Given {
			f.events.watchFile(name.Path)
		}
		fresh := f.tails[name.Path] == nil
		f.look(name, first)
		switch t := f.tails[name.Path]; {
		case t == nil:
			waiting = waiting || name.Given
		case fresh:
			if first { // what is there already comes out in order
				t.after, previous = previous, t
			}
			f.start(ctx, t)
			fallthrough
		default:
			waiting = waiting || !t.closed
		}
	}
	f.sweep()
	return waiting
}

// look gives a name's tail the files that have borne the name since the last look.
func (f *Follower) look(name Name, first bool) {
	info, err := os.Stat(name.Path)
	var current *followed
	if err == nil {
		current, err = f.adopt(name.Path, info)
	}
	// The name may have come and gone more than once. Those files come first.
	var earlier []*followed
	for _, path := range f.events.formerly(name.Path) {
		if info, err := os.Stat(path); err == nil && f.find(info) == nil {
			if file, _ := f.adopt(path, info); file != nil && file.owner == nil {
				earlier = append(earlier, file)
			}
		}
	}
	slices.SortStableFunc(earlier, func(a, b *followed) int { return a.info.ModTime().Compare(b.info.ModTime()) })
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
		if delete(f.missing, name.Path); !f.failed[name.Path] {
			f.failed[name.Path] = true
			f.notify(func() { f.Reporter.Trouble(name.Path, err) })
		}
	default:
		delete(f.missing, name.Path)
		if current.owner == nil {
			if first && f.OnlyNew {
				current.skipWholeLines(f.Terminator)
			}
			// Compressed data that appears in a tree is an old log once more.
			current.skipCompressed = !first && !name.Given
			f.tailOf(name).add(current)
		}
		current.listed = true
		current.named = current.named || current.owner.name.Path == name.Path
	}
}

// notify makes a report without waiting for the output.
func (f *Follower) notify(report func()) { f.running.Go(report) }

func (f *Follower) find(info fs.FileInfo) *followed {
	for _, file := range f.files {
		if os.SameFile(file.info, info) {
			return file
		}
	}
	return nil
}

// adopt returns the file at path, and opens it if it is not yet known.
func (f *Follower) adopt(path string, info fs.FileInfo) (*followed, error) {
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
	f.files = append(f.files, &followed{File: file, info: info, active: time.Now(), decoding: &f.Decoding})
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
	in := input.Input{ReadCloser: io.NopCloser(t), Name: t.name.Path, Info: first.info, Decoded: true, Unfinished: func() bool { return t.backlog > 0 }}
	f.running.Go(func() {
		for f.Handle(in, t.name) && t.skipFile() {
			continue
		}
		t.close()
	})
}

// retire takes from their tails the files that have lost their names, have been
// read to the end and are quiet. Another name may still claim them.
func (f *Follower) retire() {
	for _, file := range f.files {
		if !file.named && time.Since(file.active) > linger && file.superseded() && (file.owner.closed || !file.changed()) {
			file.owner.remove(file)
		}
	}
}

// superseded reports whether a file that has lost its name is done with: another
// has taken the name, it has a new one that is followed, or it has none at all.
func (f *followed) superseded() bool {
	info, err := f.Stat()
	return f.owner.files[len(f.owner.files)-1] != f || f.listed || err != nil || fsys.Unlinked(info)
}

// sweep closes the files that no name has claimed, and wakes the tails that have
// something to do. That is all that polling needs.
func (f *Follower) sweep() {
	f.files = slices.DeleteFunc(f.files, func(file *followed) bool {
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

// wake is called for a write to the file at path. If that is no followed name, it
// may be the new name of a file that was.
func (f *Follower) wake(path string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, file := range f.files {
		if !file.named || file.owner.cleanPath == path {
			file.owner.wake()
		}
	}
}
