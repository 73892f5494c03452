package walk

import (
	"runtime"
	"sync"
)

// A pool is where the walker and the workers meet. A worker takes a job if there is one, and otherwise
// reads a directory that the walker is going to need.
type pool struct {
	start   func() // starts a worker
	threads int    // the most that may be

	mu        sync.Mutex
	work      sync.Cond // for the workers: there may be something to do
	room      sync.Cond // for the walker: the queue is half empty
	read      sync.Cond // for the walker: a directory has been read
	queue     queue
	ahead     lookahead
	started   int  // the number of workers
	cold      bool // whether files have had to be read from a disk
	wantsRoom bool // whether the walker waits for the queue to shrink
	closed    bool // whether the walker has ended
	stopped   bool // whether the walk has
}

func newPool(limits limits) *pool {
	p := &pool{
		queue:   queue{maxBatches: maxQueue, maxDirs: limits.queuedDirs},
		ahead:   lookahead{maxOpen: limits.dirsAhead},
		threads: limits.threads,
	}
	p.work.L = &p.mu
	p.room.L = &p.mu
	p.read.L = &p.mu
	return p
}

// wake has one more worker look for something to do. It needs the lock.
func (p *pool) wake() {
	p.work.Signal()
	if p.started < p.threads {
		p.started++
		p.start()
	}
}

// wakeToRead needs the lock.
func (p *pool) wakeToRead() {
	if !p.stopped && p.ahead.hasWork() {
		p.wake()
	}
}

// submit queues a batch once there is room, and reports false if the walk has stopped.
// Unless wake is set, the caller must see to a worker.
func (p *pool) submit(b batch, wake bool) bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if b.cold {
		p.cold = true
		p.queue.maxDirs = maxQueue // the prefetcher needs a long queue
	}
	for p.queue.full() && !p.stopped {
		p.wantsRoom = true
		p.room.Wait()
	}
	if p.stopped {
		return false
	}
	p.queue.push(b)
	if wake {
		p.wake()
	}
	return true
}

// nextJob waits for a job, and reads directories meanwhile. It reports false if none is going to come.
func (p *pool) nextJob(r *reader) (job batch, ok bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.wantsRoom && p.queue.halfEmpty() {
		p.resumeWalker()
	}
	for p.queue.empty() && !p.closed && !p.stopped {
		if !p.readAhead(r) {
			p.work.Wait()
		}
	}
	if p.queue.empty() || p.stopped {
		return batch{}, false
	}
	job = p.queue.pop()
	if !p.queue.empty() {
		p.wake()
	}
	return job, true
}

// resumeWalker needs the lock. The walker would not get a processor while the workers keep all
// busy, so the caller offers its own.
func (p *pool) resumeWalker() {
	p.wantsRoom = false
	p.room.Signal()
	p.mu.Unlock()
	runtime.Gosched()
	p.mu.Lock()
}

// readAhead reads a directory, and reports false if there is none to read. It needs the lock.
func (p *pool) readAhead(r *reader) bool {
	c, ok := p.ahead.claim()
	if !ok {
		return false
	}
	p.wakeToRead()
	r.cold = p.cold
	p.mu.Unlock()
	fits := r.read(c.dir, c.parent, c.maxSize)
	c.parent.release()
	p.mu.Lock()
	p.ahead.finish(c.dir, fits)
	p.read.Signal()
	return true
}

// subdirectory returns the one that the walker has come to, with its entries, or nil if the walk has stopped.
func (p *pool) subdirectory(parent *directory, name string, r *reader) *directory {
	p.mu.Lock()
	defer p.mu.Unlock()
	d := p.ahead.next(parent, name)
	for d != nil && d.lookahead.stage == beingRead && !p.stopped {
		if !p.readAhead(r) {
			p.read.Wait()
		}
	}
	if p.stopped {
		return nil
	}
	if d == nil || !p.ahead.handOver(d) {
		d = parent.child(name)
		r.cold = p.cold
		p.mu.Unlock()
		r.read(d, parent.open, anySize)
		p.mu.Lock()
		p.ahead.offer(d)
	}
	p.wakeToRead()
	return d
}

// offer lets the workers read the subdirectories of the one that the walker is in, and some more of them.
func (p *pool) offer(d *directory, more []string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	d.lookahead.unclaimed = append(d.lookahead.unclaimed, more...)
	p.ahead.offer(d)
	p.wakeToRead()
}

// withdraw undoes offer, so that the directory can be closed.
func (p *pool) withdraw(d *directory) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.ahead.withdraw(d)
}

// close tells that no more batches come. It reports whether any wait with no worker started.
func (p *pool) close() (unattended bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.closed = true
	p.work.Broadcast()
	return p.started == 0 && !p.queue.empty()
}

// stop ends all waits, for good.
func (p *pool) stop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stopped = true
	p.work.Broadcast()
	p.room.Broadcast()
	p.read.Broadcast()
}

// release closes the directories that are left when the walker and all workers have ended.
func (p *pool) release() {
	for !p.queue.empty() {
		p.queue.pop().open.release()
	}
	p.ahead.closeAll()
}
