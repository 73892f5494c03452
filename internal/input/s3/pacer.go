package s3

import (
	"context"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/sgrep/sgrep/internal/input/network"
)

// A pause grows fourfold from the first to the longest, and a random time of up to its own length
// is added. Three retries thus take 2 to 4 seconds.
const (
	firstPause   = 100 * time.Millisecond
	longestPause = 10 * time.Second
	pauseGrowth  = 4

	// longestRetryAfter bounds the pause that a store can ask for.
	longestRetryAfter = time.Minute
)

// After so many calls in a row have failed for a cause that any other would meet, all fail at once for a while.
const (
	failuresOfOutage = 32
	outageLength     = 30 * time.Second
)

func longer(pause, first time.Duration) time.Duration {
	return min(max(pauseGrowth*pause, first), longestPause)
}

func jitter(pause time.Duration) time.Duration { return rand.N(pause + 1) }

// A pacer holds back all requests to a bucket for as long as the store has asked, and stops them during an outage.
type pacer struct {
	first time.Duration

	mutex    sync.Mutex
	until    time.Time // before which no request is sent
	served   int64     // the number of requests that have succeeded
	failures int       // the number of calls that have failed since the last of those
	failure  error     // of the latest such call
	failedAt time.Time
}

// wait returns when a request may be sent, or with the reason why none is.
func (p *pacer) wait(ctx context.Context) error {
	for ctx.Err() == nil {
		left, err := p.left()
		if err != nil || left <= 0 {
			return err
		}
		network.Sleep(ctx, left+jitter(p.first))
	}
	return context.Cause(ctx)
}

func (p *pacer) left() (time.Duration, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.failures >= failuresOfOutage && time.Since(p.failedAt) < outageLength {
		return 0, p.failure
	}
	return time.Until(p.until), nil
}

// holdBack makes all requests wait for the time in a Retry-After, and returns how long they now do.
func (p *pacer) holdBack(retryAfter time.Duration) time.Duration {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	wait := max(min(retryAfter, longestRetryAfter), time.Until(p.until))
	p.until = time.Now().Add(wait)
	return wait
}

// succeed notes that the store has served a request.
func (p *pacer) succeed() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.served++
	p.failures = 0
}

// fail notes that a call has been given up, and that no request was served while it lasted.
func (p *pacer) fail(err error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.failures++
	p.failure = err
	p.failedAt = time.Now()
}

// progress returns the number of requests that have been served.
func (p *pacer) progress() int64 {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.served
}
