package bucket

import (
	"sync"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

// pageSize is the least that is requested, and the unit of memory. A few lines that are looked at need no more.
const pageSize = 32 << 10

func pageStart(offset int64) int64 { return offset - offset%pageSize }

func pageEnd(offset int64) int64 { return pageStart(offset + pageSize - 1) }

type page = *[pageSize]byte

// A pagePool lends pages. They are outside the heap, where they would let the garbage grow by as much again.
type pagePool struct {
	mu      sync.Mutex
	free    []page
	buffers [][]byte // from which they are cut; the length of each is what has been
}

func (p *pagePool) take(count int) []page {
	p.mu.Lock()
	defer p.mu.Unlock()
	rest := max(len(p.free)-count, 0)
	pages := append(make([]page, 0, count), p.free[rest:]...)
	p.free = p.free[:rest]
	for len(pages) < count {
		pages = append(pages, p.cut())
	}
	return pages
}

func (p *pagePool) cut() page {
	last := len(p.buffers) - 1
	if last < 0 || cap(p.buffers[last])-len(p.buffers[last]) < pageSize {
		p.buffers = append(p.buffers, longbuf.Grow(nil, budget.Threads*budget.Fetched))
		last++
	}
	used := len(p.buffers[last])
	p.buffers[last] = p.buffers[last][:used+pageSize]
	return page(p.buffers[last][used:])
}

func (p *pagePool) give(pages []page) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.free = append(p.free, pages...)
}

// close is for when no page is in use.
func (p *pagePool) close() {
	for _, buffer := range p.buffers {
		longbuf.Free(buffer)
	}
	p.buffers = nil
	p.free = nil
}
