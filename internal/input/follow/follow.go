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
	"maps"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode"
)

const (
	// MaxFollowed is the most files that are followed at a time.
	MaxFollowed = 1024

	// rotatedFileTimeout is how long a file that has lost its name must be idle before it
	// is closed. A writer goes on writing to a rotated log until it is told to reopen.
	rotatedFileTimeout = 5 * time.Second
)

var (
	errTooManyFollowed = fmt.Errorf("not followed: the limit is %d files", MaxFollowed)
	errGenerated       = errors.New("not followed: the kernel makes this file's text when it is read")
)

// A Follower reads files, and then what is appended to them.
//
// It follows names: each is one input, a [tail], through all the files that have
// that name in turn. It knows files by their identity, and holds them open so that
// no other file can reuse it. A file that is renamed is therefore not read twice. One
// that is copied or compressed is known by its text: see [copyFinder].
//
// One goroutine keeps that knowledge up to date. It never waits for a search, so a
// slow reader of the output does not make it miss a rotation.
type Follower struct {
	// List returns the names to follow now, in order, and calls watch for
	// each directory in which more may appear, before it looks into it.
	List func(watch func(dir string)) []Name

	OnlyNew    bool           // whether to skip the whole lines that are there at the start
	Decoding   decode.Options // for text, which each file may have in its own way; Handle gets compressed data as it is
	Terminator byte
	Reporter   input.Reporter

	// StartAt, if set, returns an offset in a file that is there at the start. The lines before
	// the one that has it are skipped.
	StartAt func(file *io.SectionReader) int64

	// CaughtUp, if set, is called once all that was there at the start has been read and handled.
	CaughtUp func()

	// Handle searches one name's input and closes it. Each call has its own goroutine.
	// It is called again for what follows a compressed file, or one that it has given
	// up on for being binary.
	Handle func(in input.Input, name Name) (binary bool)

	mu      sync.Mutex
	tails   map[string]*tail
	files   []*followedFile
	copies  copyFinder
	failed  map[string]*failure
	missing map[string]bool // the given names that have never existed
	events  watcher
	ended   chan struct{} // signalled when a tail ends
	running sync.WaitGroup
}

// A Name is a path to follow.
type Name struct {
	Path  string
	Given bool // whether the user named it, in which case it is waited for if it is missing
}

// Run follows until ctx ends, or every search has ended and no new file can appear.
func (f *Follower) Run(ctx context.Context) {
	f.tails = make(map[string]*tail)
	f.copies = copyFinder{follower: f}
	f.failed = make(map[string]*failure)
	f.missing = make(map[string]bool)
	f.ended = make(chan struct{}, 1)
	f.events.open()
	defer f.events.close()

	for first := true; ctx.Err() == nil; first = false {
		watchesTrees := false
		start := time.Now()
		names := f.List(func(dir string) {
			watchesTrees = true
			f.events.watchDir(dir)
		})
		waiting, soon := f.reconcile(ctx, names, first)
		if !waiting && !watchesTrees {
			break
		}
		f.events.wait(ctx, time.Since(start), soon, f.ended, f.wake)
	}
	f.running.Wait()
	for _, file := range f.files {
		file.Close()
	}
	for _, path := range slices.Sorted(maps.Keys(f.missing)) {
		f.Reporter.Trouble(path, syscall.ENOENT)
	}
	for _, path := range slices.Sorted(maps.Keys(f.failed)) {
		if failure := f.failed[path]; !failure.reported {
			f.Reporter.Trouble(path, failure.err)
		}
	}
}

// wake is called for a write to the file at path. If that is no followed name, it
// may be the new name of a file that was.
func (f *Follower) wake(path string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, file := range f.files {
		if !file.hasOwnerName || file.owner.realPath == path {
			file.owner.wake()
		}
	}
}
