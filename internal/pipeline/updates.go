package pipeline

import (
	"context"
	"time"

	"github.com/sgrep/sgrep/internal/output"
)

// keepUpdating has a report show what it can of live inputs, from when all of ready are closed
// until ctx ends. It takes no more than a fifth of the time.
func keepUpdating(ctx context.Context, update func(), interval time.Duration, console *output.Shared, ready []<-chan struct{}) {
	for _, c := range ready {
		select {
		case <-c:
		case <-ctx.Done():
			return
		}
	}
	for pause := interval; ; {
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return
		}
		console.BetweenLines(func() {
			start := time.Now()
			update()
			pause = min(max(interval, 4*time.Since(start)), 10*interval)
		})
	}
}
