package follow

import (
	"context"
	"errors"
	"io"
	"os"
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
	follower *Follower
	name     Name
	ctx      context.Context
	woken    chan struct{}
	after    *tail         // a tail whose backlog must be searched first
	caughtUp chan struct{} // closed when the backlog has been searched

	// For the reader alone.
	backlog int64 // what is left of the bytes that were there at the start
	behind  bool  // whether caughtUp is still open
	moved   bool  // whether the last readReady advanced in its file, even if that gave no text
	text    textKind
	input.LineEnder

	// Under the follower's lock.
	realPath    string          // where the name leads, if it is a link
	files       []*followedFile // the oldest first
	current     *followedFile   // the one that had the name at the last check
	emptySince  time.Time       // when that was last changed, if it had no text then
	last        *followedFile   // the one that was read last
	lastContent *formerContent  // what was read last, if its file has been truncated
	truncation  error           // the notice of that, until it is given
	gone        bool            // whether it will get no more files
	closed      bool            // whether its search has ended
}

// A textKind says what the present input of a tail has given. Compressed data is an input of
// its own, as nothing can come before or after it in one.
type textKind uint8

const (
	noText textKind = iota
	plainText
	compressedText
	endedText // the input has ended, and another follows
)

func newTail(f *Follower, name Name) *tail {
	return &tail{
		follower:  f,
		name:      name,
		realPath:  filepath.Clean(name.Path),
		LineEnder: input.LineEnder{Terminator: f.Terminator},
		woken:     make(chan struct{}, 1),
		caughtUp:  make(chan struct{}),
		behind:    true,
	}
}

func (t *tail) add(file *followedFile) {
	file.owner = t
	file.ignored = file.ignored && !file.wiped
	file.wiped = false
	t.files = append(t.files, file)
	t.wake()
}

// insert adds a file before another, or last if it does not have that.
func (t *tail) insert(file, before *followedFile) {
	t.add(file)
	if i := slices.Index(t.files, before); i >= 0 {
		t.files = slices.Insert(t.files[:len(t.files)-1], i, file)
	}
}

// addMissed adds files that have had the name before the present one.
func (t *tail) addMissed(files []*followedFile, present *followedFile) {
	slices.SortStableFunc(files, func(a, b *followedFile) int { return a.info.ModTime().Compare(b.info.ModTime()) })
	for _, file := range files {
		t.insert(file, present)
	}
}

// mayHaveRotated notes which file has the name now, and reports whether another may have had it
// since the last check. A missing file would not show that, nor one that a truncation has left empty.
func (t *tail) mayHaveRotated(current *followedFile) bool {
	rotated := t.current != current
	emptySince := t.emptySince
	t.current = current
	t.emptySince = time.Time{}
	if current == nil {
		return true
	}
	info, err := current.Stat()
	if err != nil {
		return rotated
	}
	if len(current.head) == 0 && current.truncated {
		t.emptySince = info.ModTime()
	}
	return rotated || !emptySince.IsZero() && !emptySince.Equal(info.ModTime())
}

// isUnrotated reports whether the name has surely not been rotated since the last check.
func (t *tail) isUnrotated() bool {
	info, err := os.Stat(t.name.Path)
	if err != nil || t.current == nil || !os.SameFile(info, t.current.info) {
		return false
	}
	return t.current.intact() && (t.emptySince.IsZero() || t.emptySince.Equal(info.ModTime()))
}

// noteFormer is called when a file no longer has its content.
func (t *tail) noteFormer(file *followedFile, former *formerContent) {
	if t.last == file {
		t.last = nil
		t.lastContent = former
	}
	t.wake()
}

// resumeIn adds a copy of a former content. A line that was begun there goes on in it.
func (t *tail) resumeIn(file *followedFile, former *formerContent) {
	t.insert(file, t.current)
	if t.last == nil && t.lastContent == former {
		t.last = file
	}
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
	if t.truncation != nil {
		err = t.truncation
		t.truncation = nil
		return 0, nil, err
	}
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
	n, err = t.readFile(next, p)
	return n, nil, err
}

func (t *tail) readFile(file *followedFile, p []byte) (int, error) {
	before := file.seen
	if !file.sniffed {
		file.sniff()
	}
	if file != t.last && (t.text == compressedText || t.text == plainText && file.compressed) {
		t.text = endedText
		return 0, io.EOF
	}
	n, err := file.readText(p)
	if errors.Is(err, errTruncated) {
		t.follower.restart(file)
		t.moved = true
		return 0, nil
	}
	t.moved = file.seen != before
	t.backlog -= file.seen - before
	t.last = file
	if file.compressed {
		t.text = compressedText
	} else if n > 0 {
		t.text = plainText
		t.Saw(p[:n])
	}
	return n, err
}

// goOn is called when a search has ended, and reports whether there is another input. After a
// binary file, it passes over the rest of that until it is truncated.
func (t *tail) goOn(binary bool) bool {
	t.follower.mu.Lock()
	defer t.follower.mu.Unlock()
	ended := t.text == endedText
	t.text = noText
	t.MidLine = false
	t.backlog = 0
	if binary && t.last != nil {
		t.last.ignored = true
	}
	return (binary || ended) && !t.gone && t.ctx.Err() == nil
}

func (t *tail) close() {
	t.catchUp()
	t.follower.mu.Lock()
	defer t.follower.mu.Unlock()
	t.closed = true
	signal(t.follower.ended)
}
