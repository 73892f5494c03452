package pipeline

import (
	"context"
	"sync"
	"time"

	"github.com/sgrep/sgrep/internal/output"
)

// An updater has a report show what it can of live inputs.
type updater struct {
	update   func() error
	interval time.Duration
	console  *output.Shared
	abort    context.CancelCauseFunc
}

// start calls update from when all of ready are closed until it is stopped.
func (u *updater) start(ctx context.Context, ready ...<-chan struct{}) (stop func()) {
	if u.interval <= 0 {
		return func() {}
	}
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	running.Go(func() { u.run(ctx, ready) })
	return func() {
		cancel()
		running.Wait()
	}
}

// run takes no more than a fifth of the time.
func (u *updater) run(ctx context.Context, ready []<-chan struct{}) {
	for _, c := range ready {
		select {
		case <-c:
		case <-ctx.Done():
			return
		}
	}
	for pause := u.interval; ; {
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return
		}
		u.console.BetweenLines(func() {
			start := time.Now()
			if err := u.update(); err != nil {
				u.abort(err)
			}
			pause = min(max(u.interval, 4*time.Since(start)), 10*u.interval)
		})
	}
}
