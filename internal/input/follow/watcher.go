package follow

import (
	"context"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fsnotify/fsnotify"
)

const (
	// Polling replaces events where there are none. It is also done alongside
	// them, slowly: a network file system accepts a watch and then sends no events.
	quickPoll = 200 * time.Millisecond
	slowPoll  = time.Second

	// A large tree is polled less often, so that it takes little of a core: the
	// interval is this many times what the last check took, up to slowestPoll.
	pollFactor  = 200
	slowestPoll = 10 * time.Second

	// renameLifetime is how long a rename is remembered. It is less than
	// rotatedFileTimeout, so that a file that has been read is still known for that long.
	renameLifetime = rotatedFileTimeout / 2
)

// A watcher tells a follower when to look again.
type watcher struct {
	notifier    *fsnotify.Watcher // nil if the system has none to give
	watchFailed bool              // whether some directory could not be watched
	renames     []rename
}

// A rename records the current name of a file that was renamed away from origin.
type rename struct {
	origin, current string
	since           time.Time
}

func (w *watcher) open() {
	w.notifier, _ = fsnotify.NewBufferedWatcher(256)
}

func (w *watcher) close() {
	if w.notifier != nil {
		w.notifier.Close()
	}
}

func (w *watcher) watchDir(dir string) {
	w.watchFailed = w.notifier == nil || w.notifier.Add(dir) != nil || w.watchFailed
}

// renamedFrom returns the current names of the files that were recently renamed
// away from a clean path, the earliest first.
func (w *watcher) renamedFrom(path string) (paths []string) {
	for _, r := range w.renames {
		if r.origin == path {
			paths = append(paths, r.current)
		}
	}
	return paths
}

// wait calls written for each write event. It returns when names may have changed,
// when it is time to poll, on a signal from interrupt, or when ctx ends.
func (w *watcher) wait(ctx context.Context, checkTime time.Duration, soon bool, interrupt <-chan struct{}, written func(path string)) {
	var (
		events <-chan fsnotify.Event
		errs   <-chan error
	)
	if w.notifier != nil {
		events = w.notifier.Events
		errs = w.notifier.Errors
	}
	poll := time.NewTimer(min(max(slowPoll, pollFactor*checkTime), slowestPoll))
	defer poll.Stop()
	if w.watchFailed || soon {
		poll.Reset(max(quickPoll, pollFactor/10*checkTime))
	}
	w.watchFailed = false
	w.renames = slices.DeleteFunc(w.renames, func(t rename) bool { return time.Since(t.since) > renameLifetime })

	for changed := false; !changed || len(events) > 0; {
		select {
		case event := <-events:
			changed = w.handle(event, written) || changed
		case <-errs: //nolint:errcheck // such as events lost: looking again makes up for them
			return
		case <-poll.C:
			return
		case <-interrupt:
			return
		case <-ctx.Done():
			return
		}
	}
}

// handle reports whether an event may have changed what some name leads to.
func (w *watcher) handle(event fsnotify.Event, written func(path string)) bool {
	path := filepath.Clean(event.Name)
	switch {
	case event.Has(fsnotify.Write):
		written(path)
		return false
	case event.Has(fsnotify.Create):
		if old := oldName(event); old != "" {
			w.noteRename(filepath.Clean(old), path)
		}
	}
	return true
}

// oldName returns what a file was called, if the event is the second half of a rename. The
// first half need not be the event before, and the library gives the name only in this form.
func oldName(event fsnotify.Event) string {
	plain := fsnotify.Event{Name: event.Name, Op: event.Op}.String()
	old, _ := strconv.Unquote(strings.TrimPrefix(event.String(), plain+" ← "))
	return old
}

func (w *watcher) noteRename(from, to string) {
	for i := range w.renames {
		if w.renames[i].current == from {
			w.renames[i].current = to
		}
	}
	w.renames = append(w.renames, rename{origin: from, current: to, since: time.Now()})
}
