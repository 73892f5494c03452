package follow

import (
	"errors"
	"io/fs"
	"time"
)

// failureGrace is how long a name may fail to open before that is reported. A rotation makes
// the new file first, and gives it its owner and mode afterwards.
const failureGrace = time.Second

// A failure is why a name has not been opened.
type failure struct {
	err      error
	since    time.Time
	current  bool // whether it has failed in the present check
	reported bool
}

// noteOutcome records how opening a name went.
func (f *Follower) noteOutcome(name Name, err error, first bool) {
	if errors.Is(err, fs.ErrNotExist) {
		if first && name.Given {
			f.missing[name.Path] = true
			f.notify(func() { f.Reporter.Notice(name.Path, "no such file; waiting for it to appear") })
		}
		return
	}
	delete(f.missing, name.Path)
	if err == nil {
		delete(f.failed, name.Path)
		return
	}
	if f.failed[name.Path] == nil {
		f.failed[name.Path] = &failure{err: err, since: time.Now()}
	}
	f.failed[name.Path].current = true
}

// reportFailures reports each failure once, when it has lasted or its file is gone. It tells
// whether one is still given time.
func (f *Follower) reportFailures(first bool) (waiting bool) {
	for path, failure := range f.failed {
		if !failure.reported && (first || !failure.current || time.Since(failure.since) > failureGrace) {
			failure.reported = true
			f.trouble(path, failure.err)
		}
		if !failure.current {
			delete(f.failed, path)
		}
		failure.current = false
		waiting = waiting || !failure.reported
	}
	return waiting
}
