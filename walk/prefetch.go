package walk

import (
	"sync"

	"github.com/sgrep/sgrep/walk/internal/entries"
)

const (
	// prefetchThreads is how many files are being opened at a time. Their reads are only
	// started, so many more of those are in flight.
	prefetchThreads = 4

	// prefetchBytes is how much of a file is asked for. The system reads ahead from there.
	prefetchBytes = 256 << 10

	// batchesPerCheck is how often the prefetcher asks whether the disk is being read.
	batchesPerCheck = 8
)

// A prefetcher has the system read the files that are queued, while the cache is cold. A disk
// is fastest with more reads in flight than there are cores. More workers would give that too,
// but each would need its own buffers. With a warm cache, it starts no goroutine.
type prefetcher struct {
	diskReads func() int64 // a count that grows as the process reads from a disk

	batches   int
	lastCount int64
	cold      bool

	queue   chan batch // nil until it has been cold
	running sync.WaitGroup
}

// offer is called with each batch before it is queued.
func (p *prefetcher) offer(b *batch) {
	if b.single != nil {
		return
	}
	if p.batches%batchesPerCheck == 0 {
		count := p.diskReads()
		p.cold = p.batches > 0 && count > p.lastCount
		p.lastCount = count
	}
	p.batches++
	if !p.cold {
		return
	}
	if p.queue == nil {
		p.queue = make(chan batch, maxQueue)
		for range prefetchThreads {
			p.running.Go(p.work)
		}
	}
	b.cold = true
	b.open.retain()
	select {
	case p.queue <- *b:
	default:
		b.open.release()
	}
}

func (p *prefetcher) work() {
	for b := range p.queue {
		for e := range b.list.All {
			if e.Verdict() == entries.Kept && e.Type().IsRegular() {
				b.open.Prefetch(e.Name(), b.dir.links, prefetchBytes)
			}
		}
		b.open.release()
	}
}

// stop drops what has not been begun.
func (p *prefetcher) stop() {
	if p.queue == nil {
		return
	}
	close(p.queue)
	for b := range p.queue {
		b.open.release()
	}
	p.running.Wait()
}
