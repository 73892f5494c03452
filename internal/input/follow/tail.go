package follow

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"time"

	"github.com/sgrep/sgrep/internal/input"
)

// partialLineTimeout is how long to wait for the rest of a half-written line, when
// another of the name's files has data to read.
const partialLineTimeout = time.Second

// A tail is the lines of the files that have had one name, one after the other. The
// older files are always read to their ends first.
type tail struct {
	follower  *Follower
	name      Name
	cleanPath string
	ctx       context.Context
	woken     chan struct{}
	after     *tail         // a tail whose backlog must be searched first
	caughtUp  chan struct{} // closed when the backlog has been searched

	// For the reader alone.
	backlog int64 // what is left of the bytes that were there at the start
	behind  bool  // whether caughtUp is still open
	last    *followedFile
	moved   bool // whether the last readReady advanced in its file, even if that gave no text
	input.LineEnder

	// Under the follower's lock.
	files  []*followedFile // the oldest first
	gone   bool            // whether it will get no more files
	closed bool            // whether its search has ended
}

func newTail(f *Follower, name Name) *tail {
	return &tail{
		follower:  f,
		name:      name,
		cleanPath: filepath.Clean(name.Path),
		LineEnder: input.LineEnder{Terminator: f.Terminator},
		woken:     make(chan struct{}, 1),
		caughtUp:  make(chan struct{}),
		behind:    true,
	}
}

func (t *tail) add(file *followedFile) {
	file.owner = t
	t.files = append(t.files, file)
	t.wake()
}

func (t *tail) remove(file *followedFile) {
	file.owner = nil
	t.files = slices.DeleteFunc(t.files, func(f *followedFile) bool { return f == file })
	t.wake()
}

func (t *tail) wake() { signal(t.woken) }

func signal(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

func (t *tail) catchUp() {
	if t.behind {
		t.behind = false
		close(t.caughtUp)
	}
}

func (t *tail) Read(p []byte) (int, error) {
	if t.after != nil {
		select {
		case <-t.after.caughtUp:
		case <-t.ctx.Done():
		}
		t.after = nil
	}
	for t.ctx.Err() == nil {
		if t.backlog <= 0 {
			t.catchUp()
		}
		n, retry, err := t.readReady(p)
		switch {
		case errors.Is(err, errTruncated):
			t.follower.Reporter.Notice(t.name.Path, err.Error())
			t.last = nil
			continue
		case n > 0 || err != nil:
			return n, err
		case t.moved:
			continue
		}
		t.backlog = 0
		t.catchUp()
		select {
		case <-t.woken:
		case <-retry:
		case <-t.ctx.Done():
		}
	}
	return 0, context.Cause(t.ctx)
}

// readReady reads what is ready. If nothing is, it may return a timer for the next try.
func (t *tail) readReady(p []byte) (n int, retry <-chan time.Time, err error) {
	t.follower.mu.Lock()
	defer t.follower.mu.Unlock()
	t.moved = false
	if t.MidLine && !slices.Contains(t.files, t.last) {
		return t.EndLine(p), nil, nil
	}
	if t.gone {
		return 0, nil, io.EOF
	}

	// Look from the newest to the oldest. What a writer put into an old file
	// before it moved on is then sure to be seen, and read first.
	var next *followedFile
	for _, file := range slices.Backward(t.files) {
		if file.changed() {
			next = file
			if t.MidLine && file == t.last {
				break
			}
		}
	}
	switch {
	case next == nil:
		return 0, nil, nil
	case t.MidLine && next != t.last:
		if left := partialLineTimeout - time.Since(t.last.lastActive); left > 0 {
			return 0, time.After(left), nil
		}
		return t.EndLine(p), nil, nil
	}
	before := next.seen
	n, err = next.readText(p)
	t.moved = next.seen != before
	t.backlog -= next.seen - before
	t.Saw(p[:n])
	t.last = next
	return n, nil, err
}

// skipFile passes over the rest of the file last read, until that is truncated. It
// reports whether more may come.
func (t *tail) skipFile() bool {
	t.follower.mu.Lock()
	defer t.follower.mu.Unlock()
	t.MidLine = false
	t.backlog = 0
	if t.last != nil {
		t.last.ignored = true
	}
	return !t.gone && t.ctx.Err() == nil
}

func (t *tail) close() {
	t.catchUp()
	t.follower.mu.Lock()
	defer t.follower.mu.Unlock()
	t.closed = true
	signal(t.follower.ended)
}
