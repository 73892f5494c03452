package blocks

import "sync"

// Threads limits the extra threads that all searches use together. It holds a
// token for each one that is at work.
type Threads chan struct{}

// NewThreads allows so many.
func NewThreads(extra int) Threads { return make(Threads, max(extra, 0)) }

// Acquire takes up to most of the threads that are free, and returns how many it got.
func (p Threads) Acquire(most int64) (acquired int64) {
	for ; acquired < most; acquired++ {
		select {
		case p <- struct{}{}:
		default:
			return acquired
		}
	}
	return acquired
}

func (p Threads) release() { <-p }

// Run calls work on this thread and on those acquired, and frees each as it ends.
func (p Threads) Run(acquired int64, work func()) {
	var running sync.WaitGroup
	for range acquired {
		running.Go(func() {
			defer p.release()
			work()
		})
	}
	work()
	running.Wait()
}
