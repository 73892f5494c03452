package stream

import (
	"bytes"
	"context"
	"io"
	"slices"
	"sync"

	"github.com/sgrep/sgrep/internal/sys/vector"
	"github.com/sgrep/sgrep/search"
)

const (
	// minChunks is the number of blocks from which other threads are worth waking.
	minChunks = 8

	// chunksPerWorker is how far a thread may get ahead of the slowest. With four,
	// a thread outgrew its cache, and a search for a rare string took 5% longer.
	chunksPerWorker = 2

	// maxChunkHits is how many scans a chunk keeps the hits of.
	maxChunkHits = 32
)

// A chunk is a block that a worker has read and searched out of turn.
//
// The worker searches only the lines that lie wholly inside. The pieces of lines
// at both ends go through the run's own matcher, in turn, as if nothing else had
// happened. So do context, counting and the sink: that is why the number of
// threads cannot change the output.
//
//	| head        | inner: whole lines, searched | rest     |
type chunk struct {
	block
	buffer      []byte
	short       bool // whether the read failed or met the end
	head, inner int  // lengths
	innerLines  int
	ends        []int   // of the matching lines, in inner
	places      []place // of those lines, if they go to the sink as they are
	busy        bool    // whether it waits for its turn
}

// A place is where a line is in its piece. Found in turn, that would have one core
// read all that another has in its cache.
type place struct{ start, linesBefore int32 }

// A chunkWorker is what one thread needs to search chunks.
type chunkWorker struct {
	matcher *search.Matcher
	chunks  [chunksPerWorker]chunk
}

// A relay hands out the chunks of one file, and feeds them to the run in order.
// It has no goroutine of its own: whoever delivers the chunk that is due feeds
// it, and those that have been waiting behind it, while the data is still in
// that core's cache.
type relay struct {
	run    *run
	file   io.ReaderAt
	start  int64 // of the first chunk in the file
	placed bool  // whether chunks need places

	mu      sync.Mutex
	freed   sync.Cond
	claimed int64 // the number of chunks handed out
	due     int64 // the next one to feed
	total   int64
	waiting map[int64]*chunk
	stopped bool
}

// searchChunks searches the whole blocks that are left of a file of the given
// size, unless they are too few or no other thread is free. It stops early at a
// chunk that cannot be read, and leaves that for an ordinary read to explain.
func (r *run) searchChunks(ctx context.Context, f io.ReaderAt, origin, size int64) (tried bool) {
	start := origin + r.base
	total := (size - start) / int64(r.sizes.block)
	if total < minChunks || r.unchunked {
		return false
	}
	helpers := r.hire((total - 1) / (minChunks / 2))
	if helpers == 0 {
		return false
	}
	relay := &relay{run: r, file: f, start: start, total: total, waiting: make(map[int64]*chunk)}
	relay.freed.L, relay.placed = &relay.mu, r.sink.Line != nil && !r.opts.Invert && r.judge == nil
	r.workWith(helpers, func() { relay.work(ctx) })
	r.unchunked = true
	return true
}

// hire takes up to so many of the threads that are free, for [Searcher.workWith].
func (s *Searcher) hire(most int64) (hired int64) {
	for ; hired < most; hired++ {
		select {
		case s.helpers <- struct{}{}:
		default:
			return hired
		}
	}
	return hired
}

// workWith runs work on this thread and on those hired, and frees each as it ends.
func (s *Searcher) workWith(hired int64, work func()) {
	var helpers sync.WaitGroup
	for range hired {
		helpers.Go(func() {
			defer func() { <-s.helpers }()
			work()
		})
	}
	work()
	helpers.Wait()
}

func (y *relay) work(ctx context.Context) {
	s := y.run.Searcher
	w := s.crew.get()
	defer s.crew.put(w)
	if w.matcher == nil {
		w.matcher = s.pattern.NewMatcher()
	}

	y.mu.Lock()
	defer y.mu.Unlock()
	for {
		// The first free one is the likeliest to be in the cache still.
		var free *chunk
		busy := 0
		for i := range w.chunks {
			if c := &w.chunks[i]; c.busy {
				busy++
			} else if free == nil {
				free = c
			}
		}
		over := y.stopped || y.claimed == y.total || ctx.Err() != nil
		switch {
		case over && busy == 0:
			return
		case over || free == nil:
			y.freed.Wait()
			continue
		}
		index := y.claimed
		y.claimed++
		free.busy = true
		y.mu.Unlock()
		free.search(s, w.matcher, y.file, y.start+index*int64(s.sizes.block))
		if free.places = free.places[:0]; y.placed && !free.short {
			free.place(s)
		}
		y.mu.Lock()
		y.deliver(index, free)
	}
}

// deliver is called with the lock held, and releases it while it feeds. The chunk
// that is being fed is due and not waiting, so nobody else feeds meanwhile.
func (y *relay) deliver(index int64, c *chunk) {
	y.waiting[index] = c
	for c = y.waiting[y.due]; c != nil; c = y.waiting[y.due] {
		delete(y.waiting, y.due)
		if !y.stopped && !c.short {
			y.mu.Unlock()
			y.run.feed(c)
			y.mu.Lock()
		}
		y.stopped = y.stopped || c.short || y.run.done
		y.due++
		c.busy = false
		y.freed.Broadcast()
	}
}

// search reads the chunk at offset and finds its matching lines. If there are
// too many, or the matcher gives up on one, the rest is left to the run.
func (c *chunk) search(s *Searcher, matcher *search.Matcher, f io.ReaderAt, offset int64) {
	if c.buffer == nil {
		c.buffer, c.ends = make([]byte, s.sizes.block), make([]int, 0, s.sizes.hits)
	}
	n, _ := f.ReadAt(c.buffer, offset)
	if c.short = n < len(c.buffer); c.short {
		return
	}
	c.block = s.survey(c.buffer)
	c.head, c.inner, c.innerLines, c.ends = 0, 0, 0, c.ends[:0]
	if c.lines == 0 {
		return
	}
	terminator := s.pattern.Terminator()
	c.head = bytes.IndexByte(c.data, terminator) + 1
	inner := c.data[c.head : vector.LastIndexByte(c.data, terminator)+1]

	matcher.Reset(search.File)
	read := 0
	for read < len(inner) && len(c.ends) < maxChunkHits*s.sizes.hits {
		c.ends = slices.Grow(c.ends, s.sizes.hits)
		room := c.ends[len(c.ends):][:s.sizes.hits]
		hits, n, err := matcher.Scan(inner[read:], room)
		for i := range room[:hits] {
			room[i] += read
		}
		if c.ends, read = c.ends[:len(c.ends)+hits], read+n; err != nil {
			read = vector.LastIndexByte(inner[:read-1], terminator) + 1
			break
		}
	}
	c.inner, c.innerLines = read, c.lines-1
	if read < len(inner) {
		c.innerLines, _ = vector.Survey(inner[:read], terminator)
	}
}

func (c *chunk) place(s *Searcher) {
	inner, terminator := c.data[c.head:], s.pattern.Terminator()
	pos, lines := 0, 0
	for _, end := range c.ends {
		start := pos + vector.LastIndexByte(inner[pos:end], terminator) + 1
		if s.opts.Numbers && start > pos {
			between, _ := vector.Survey(inner[pos:start], terminator)
			lines += between
		}
		c.places = append(c.places, place{int32(start), int32(lines)})
		pos, lines = end+1, lines+1
	}
}

func (r *run) feed(c *chunk) {
	if !r.admit(c.block) {
		return
	}
	headLines := min(c.lines, 1)
	if r.scan(c.data[:c.head], headLines); !r.done {
		r.places = c.places
		r.choose(c.data[c.head:][:c.inner], c.innerLines, c.ends)
		r.places = nil
	}
	r.scan(c.data[c.head+c.inner:], c.lines-headLines-c.innerLines)
}
