package stage

import "sync"

// A threadPool limits the extra threads that all searches use together. It holds a
// token for each one that is at work.
type threadPool chan struct{}

func newThreadPool(extra int) threadPool { return make(threadPool, max(extra, 0)) }

// acquire takes up to most of the threads that are free, and returns how many it got.
func (p threadPool) acquire(most int64) (acquired int64) {
	for ; acquired < most; acquired++ {
		select {
		case p <- struct{}{}:
		default:
			return acquired
		}
	}
	return acquired
}

// run calls work on this thread and on those acquired, and frees each as it ends.
func (p threadPool) run(acquired int64, work func()) {
	var running sync.WaitGroup
	for range acquired {
		running.Go(func() {
			defer func() { <-p }()
			work()
		})
	}
	work()
	running.Wait()
}
