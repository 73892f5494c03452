package pipeline

import (
	"context"
	"time"

	"github.com/sgrep/sgrep/internal/output"
)

// A finisher is an order or a report that needs the lines of all inputs. It stands between the
// workers and the console.
type finisher struct {
	output.Console
	finish func() error // prints what is left, when all inputs have ended
	close  func()

	// update, if set, prints what it can of live inputs. It is called every interval.
	update   func() error
	interval time.Duration
}

const (
	mergeInterval  = 50 * time.Millisecond
	redrawInterval = 250 * time.Millisecond
)

func newFinisher(config *Config, opts *output.Options, console output.Console) *finisher {
	switch {
	case config.merges():
		m := output.NewMerger(console, opts.Format.Terminator)
		release := func() error { return m.Release(time.Now()) }
		return &finisher{Console: m, finish: m.Finish, close: m.Close, update: release, interval: mergeInterval}
	case config.addsUp():
		c := &output.Chart{Console: console, Totals: opts.Totals, Top: config.Top, Screen: config.Screen, Format: &opts.Format}
		f := &finisher{Console: c, finish: c.Finish, close: opts.Totals.Close, interval: redrawInterval}
		if config.Screen != nil {
			f.update = c.Redraw
		}
		return f
	}
	return &finisher{Console: console, finish: func() error { return nil }, close: func() {}}
}

// keepUpdating calls update from when all of ready are closed until ctx ends. It takes no more
// than a fifth of the time.
func (f *finisher) keepUpdating(ctx context.Context, console *output.Shared, life *lifetime, ready ...<-chan struct{}) {
	for _, c := range ready {
		select {
		case <-c:
		case <-ctx.Done():
			return
		}
	}
	for pause := f.interval; ; {
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return
		}
		console.BetweenLines(func() {
			start := time.Now()
			if err := f.update(); err != nil {
				life.abort(err)
			}
			pause = min(max(f.interval, 4*time.Since(start)), 10*f.interval)
		})
	}
}
