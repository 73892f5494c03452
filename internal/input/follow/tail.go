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

// patience is how long the rest of a half-written line is waited for, when another
// of the name's files has something to give.
const patience = time.Second

// A tail is the lines of the files that bear one name, one after the other. The
// older files are always read to their ends first.
type tail struct {
	follower  *Follower
	name      Name
	cleanPath string
	ctx       context.Context
	woken     chan struct{}
	after     *tail         // one whose backlog comes first
	caughtUp  chan struct{} // closed when the backlog has been searched

	// For the reader alone.
	backlog int64 // what is left of the bytes that were there at the start
	behind  bool  // whether caughtUp is still open
	last    *followed
	moved   bool // whether the last take got on in its file, even if that gave no text
	input.LineEnder

	// Under the follower's lock.
	files  []*followed // the oldest first
	gone   bool        // whether it will get no more
	closed bool        // whether its search has ended
}

func newTail(f *Follower, name Name) *tail {
	return &tail{
		follower: f, name: name, cleanPath: filepath.Clean(name.Path), LineEnder: input.LineEnder{Terminator: f.Terminator},
		woken: make(chan struct{}, 1), caughtUp: make(chan struct{}), behind: true,
	}
}

func (t *tail) add(file *followed) {
	file.owner, t.files = t, append(t.files, file)
	t.wake()
}

func (t *tail) remove(file *followed) {
	file.owner, t.files = nil, slices.DeleteFunc(t.files, func(f *followed) bool { return f == file })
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
		n, retry, err := t.take(p)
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

// take reads what is ready. If nothing is, it may name a time to try again.
func (t *tail) take(p []byte) (n int, retry <-chan time.Time, err error) {
	t.follower.mu.Lock()
	defer t.follower.mu.Unlock()
	if t.moved = false; t.MidLine && !slices.Contains(t.files, t.last) {
		return t.EndLine(p), nil, nil
	}
	if t.gone {
		return 0, nil, io.EOF
	}

	// Look from the newest to the oldest. What a writer put into an old file
	// before it moved on is then sure to be seen, and read first.
	var next *followed
	for _, file := range slices.Backward(t.files) {
		if file.changed() {
			if next = file; t.MidLine && file == t.last {
				break
			}
		}
	}
	switch {
	case next == nil:
		return 0, nil, nil
	case t.MidLine && next != t.last:
		if left := patience - time.Since(t.last.active); left > 0 {
			return 0, time.After(left), nil
		}
		return t.EndLine(p), nil, nil
	}
	before := next.seen
	n, err = next.readOn(p)
	t.moved, t.backlog = next.seen != before, t.backlog-(next.seen-before)
	t.Saw(p[:n])
	t.last = next
	return n, nil, err
}

// skipFile passes over the rest of the file last read, until that is truncated. It
// reports whether more may come.
func (t *tail) skipFile() bool {
	t.follower.mu.Lock()
	defer t.follower.mu.Unlock()
	if t.MidLine, t.backlog = false, 0; t.last != nil {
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
