package follow

import (
	"context"
	"path/filepath"
	"slices"
	"time"

	"github.com/fsnotify/fsnotify"
)

const (
	// Polling stands in for events where there are none. It is also done
	// beside them, slowly: a network file system accepts a watch and then
	// tells nothing.
	quickPoll = 200 * time.Millisecond
	slowPoll  = time.Second

	// A large tree is polled less often, so that it takes little of a core.
	restFactor  = 200
	slowestPoll = 10 * time.Second

	// trailLife is how long a renamed file is traced. It is less than linger,
	// so that a file that has been read is still known for that long.
	trailLife = linger / 2
)

// A watcher tells a follower when to look again.
type watcher struct {
	notifier *fsnotify.Watcher // nil if the system has none to give
	deaf     bool              // whether some directory could not be watched
	targets  map[string]string // the followed names that are links, by where they lead
	trails   []trail
	renamed  string // the old name in the last event, if that was half of a rename
}

// A trail is where a file has got to that was renamed away from origin.
type trail struct {
	origin, now string
	since       time.Time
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
	w.deaf = w.notifier == nil || w.notifier.Add(dir) != nil || w.deaf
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

// formerly returns where the files are that were lately renamed away from path,
// the earliest first.
func (w *watcher) formerly(path string) (paths []string) {
	for _, t := range w.trails {
		if path = filepath.Clean(path); t.origin == path || w.targets[t.origin] == path {
			paths = append(paths, t.now)
		}
	}
	return paths
}

// wait passes on writes, and returns when names may have changed, it is time to
// poll, or either channel says so.
func (w *watcher) wait(ctx context.Context, lookTook time.Duration, interrupt <-chan struct{}, written func(path string)) {
	var (
		events <-chan fsnotify.Event
		faults <-chan error
	)
	if w.notifier != nil {
		events, faults = w.notifier.Events, w.notifier.Errors
	}
	poll := time.NewTimer(min(max(slowPoll, restFactor*lookTook), slowestPoll))
	defer poll.Stop()
	if w.deaf {
		poll.Reset(max(quickPoll, restFactor/10*lookTook))
	}
	w.deaf = false
	w.trails = slices.DeleteFunc(w.trails, func(t trail) bool { return time.Since(t.since) > trailLife })

	for changed := false; !changed || len(events) > 0; {
		select {
		case event := <-events:
			changed = w.handle(event, written) || changed
		case <-faults: //nolint:errcheck // such as events lost: looking again makes up for them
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
		if written(path); w.targets[path] != "" {
			written(w.targets[path])
		}
		return false
	case event.Has(fsnotify.Rename):
		w.renamed = path
	case event.Has(fsnotify.Create) && event != fsnotify.Event{Name: event.Name, Op: event.Op}:
		// All else that an event can hold is the name that the file had.
		for i := range w.trails {
			if w.trails[i].now == w.renamed {
				w.trails[i].now = path
			}
		}
		w.trails = append(w.trails, trail{w.renamed, path, time.Now()})
	}
	return true
}
