package walk

import (
	"sync"

	"github.com/sgrep/sgrep/internal/sys/fsys"
)

const (
	// prefetchThreads is how many files are being opened at a time. Their reads are only
	// started, so many more of those are in flight.
	prefetchThreads = 4

	// prefetchBytes is how much of a file is asked for. The system reads ahead from there.
	prefetchBytes = 256 << 10

	// jobsPerCheck is how often the prefetcher asks whether the disk is being read.
	jobsPerCheck = 8
)

// A prefetcher has the system read the files that are queued, while the cache is cold. A disk
// is fastest with more reads in flight than there are cores. More workers would give that too,
// but each would need its own buffers. With a warm cache, it starts no goroutine.
type prefetcher struct {
	diskReads func() int64 // a count that grows as the process reads from a disk

	jobs      int
	lastCount int64
	cold      bool

	queue   chan prefetch // nil until it has been cold
	running sync.WaitGroup
}

// A prefetch is the part of a job that the prefetcher needs. A worker clears the job itself.
type prefetch struct {
	location
	entries []fsys.Entry
}

// offer is called with each job before it is queued.
func (p *prefetcher) offer(j *job) {
	if j.isRoot || j.err != nil {
		return
	}
	if p.jobs%jobsPerCheck == 0 {
		count := p.diskReads()
		p.cold = p.jobs > 0 && count > p.lastCount
		p.lastCount = count
	}
	p.jobs++
	if !p.cold {
		return
	}
	if p.queue == nil {
		p.queue = make(chan prefetch, maxQueue)
		for range prefetchThreads {
			p.running.Go(p.work)
		}
	}
	j.cold = true
	j.dir.retain()
	select {
	case p.queue <- prefetch{j.location, j.entries}:
	default:
		j.dir.release()
	}
}

func (p *prefetcher) work() {
	for files := range p.queue {
		for _, entry := range files.entries {
			if entry.Type.IsRegular() {
				files.dir.Prefetch(entry.Name, files.links, prefetchBytes)
			}
		}
		files.dir.release()
	}
}

// stop drops what has not been begun.
func (p *prefetcher) stop() {
	if p.queue == nil {
		return
	}
	close(p.queue)
	for files := range p.queue {
		files.dir.release()
	}
	p.running.Wait()
}
