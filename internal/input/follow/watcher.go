package follow

import (
	"context"
	"path/filepath"
	"slices"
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
	notifier       *fsnotify.Watcher // nil if the system has none to give
	watchFailed    bool              // whether some directory could not be watched
	targets        map[string]string // the followed names that are links, by where they lead
	renames        []rename
	pendingOldName string // the old name in the last event, if that was half of a rename
}

// A rename records the current name of a file that was renamed away from origin.
type rename struct {
	origin, current string
	since           time.Time
}

func (w *watcher) open() {
	w.notifier, _ = fsnotify.NewBufferedWatcher(256)
	w.targets = make(map[string]string)
}

func (w *watcher) close() {
	if w.notifier != nil {
		w.notifier.Close()
	}
}

func (w *watcher) watchDir(dir string) {
	w.watchFailed = w.notifier == nil || w.notifier.Add(dir) != nil || w.watchFailed
}

// watchFile watches a file by its directory, which outlives it.
func (w *watcher) watchFile(path string) {
	path = filepath.Clean(path)
	w.watchDir(filepath.Dir(path))
	if target, err := filepath.EvalSymlinks(path); err == nil && target != path {
		w.targets[target] = path
		w.watchDir(filepath.Dir(target))
	}
}

// renamedFrom returns the current names of the files that were recently renamed
// away from path, the earliest first.
func (w *watcher) renamedFrom(path string) (paths []string) {
	for _, t := range w.renames {
		path = filepath.Clean(path)
		if t.origin == path || w.targets[t.origin] == path {
			paths = append(paths, t.current)
		}
	}
	return paths
}

// wait calls written for each write event. It returns when names may have changed,
// when it is time to poll, on a signal from interrupt, or when ctx ends.
func (w *watcher) wait(ctx context.Context, checkTime time.Duration, interrupt <-chan struct{}, written func(path string)) {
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
	if w.watchFailed {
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
		if w.targets[path] != "" {
			written(w.targets[path])
		}
		return false
	case event.Has(fsnotify.Rename):
		w.pendingOldName = path
	case event.Has(fsnotify.Create) && event != fsnotify.Event{Name: event.Name, Op: event.Op}:
		// The only other thing that an event can hold is the file's old name, so this
		// is the second half of a rename.
		for i := range w.renames {
			if w.renames[i].current == w.pendingOldName {
				w.renames[i].current = path
			}
		}
		w.renames = append(w.renames, rename{origin: w.pendingOldName, current: path, since: time.Now()})
	}
	return true
}
