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

func longer(pause, first time.Duration) time.Duration {
	return min(max(pauseGrowth*pause, first), longestPause)
}

func jitter(pause time.Duration) time.Duration { return rand.N(pause + 1) }

// A pacer holds back all requests to a bucket after the store has said that it is busy.
//
// Each pause starts a round. The requests in flight are often all refused together, so only those
// that were sent in the present round change the length of the pause.
type pacer struct {
	first time.Duration

	mutex  sync.Mutex
	round  int
	pause  time.Duration
	until  time.Time
	served int64 // the number of requests that have succeeded
}

// wait returns when a request may be sent, with the round that it belongs to.
func (p *pacer) wait(ctx context.Context) (round int, _ error) {
	for {
		p.mutex.Lock()
		round = p.round
		left := time.Until(p.until)
		pause := p.pause
		p.mutex.Unlock()
		if left <= 0 || !network.Sleep(ctx, left+jitter(pause)) {
			return round, context.Cause(ctx)
		}
	}
}

// slowDown notes that the store was too busy for a request, and returns how long all now wait.
func (p *pacer) slowDown(round int, retryAfter time.Duration) time.Duration {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	wait := min(retryAfter, longestRetryAfter)
	if round == p.round {
		p.round++
		p.pause = longer(p.pause, p.first)
		wait = max(wait, p.pause)
	}
	wait = max(wait, time.Until(p.until))
	p.until = time.Now().Add(wait)
	return wait
}

// succeed notes that the store has served a request.
func (p *pacer) succeed(round int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.served++
	if round == p.round {
		p.pause /= pauseGrowth
	}
}

// progress returns a number that grows with each request that is served.
func (p *pacer) progress() int64 {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.served
}
