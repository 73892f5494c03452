package update

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"sync"
	"time"

	"github.com/sgrep/sgrep/internal/index/store"
)

// A cutter cuts the text of one file after another into blocks, and hands each to a summarizer. A block ends
// with the line in which it reaches the least size.
type cutter struct {
	run   *run
	input *bufio.Reader
	cutText

	running sync.WaitGroup
	mu      sync.Mutex // guards the blocks and the error while summarizers run
}

// A cutText is what a cutter knows of the present file.
type cutText struct {
	ctx      context.Context
	modified time.Time
	timed    bool              // whether it is one text, whose times can be read
	file     *io.SectionReader // the text, if that is a plain file
	log      *logFormat        // nil until it is learnt

	current *summarizer // of the block under way, if any
	blocks  []store.Block
	err     error // of the store
}

func newCutter(r *run) cutter { return cutter{run: r, input: bufio.NewReaderSize(nil, 4<<10)} }

func (c *cutter) begin(ctx context.Context, modified time.Time) {
	c.cutText = cutText{ctx: ctx, modified: modified, blocks: c.blocks[:0]}
}

// learn takes the start of a text, and all of it if that is a file. It returns [store.Record.TimeFormat].
func (c *cutter) learn(head []byte, file *io.SectionReader) uint64 {
	c.log = c.run.times.learn(head, file, c.modified)
	return c.log.fingerprint
}

// forget undoes learn.
func (c *cutter) forget() { c.log = nil }

// add takes all of a reader as the next part of the text.
func (c *cutter) add(text io.Reader) (err error) {
	c.input.Reset(text)
	for err == nil && c.ctx.Err() == nil && !c.failed() {
		if c.current == nil {
			c.current = <-c.run.summarizers
			c.current.begin()
		}
		err = c.fill(c.current)
		if err == nil {
			c.handOver()
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// fill reads until a block is complete.
func (c *cutter) fill(s *summarizer) (err error) {
	size := c.run.BlockSize
	for len(s.text) < size-1 && !s.long && err == nil {
		var n int
		n, err = c.input.Read(s.text[len(s.text) : size-1])
		s.text = s.text[:len(s.text)+n]
	}
	for err == nil || errors.Is(err, bufio.ErrBufferFull) {
		if cap(s.text)-len(s.text) < c.input.Size() {
			c.learnOnce(s)
			s.takePart()
		}
		var part []byte
		part, err = c.input.ReadSlice('\n')
		s.text = append(s.text, part...)
		if err == nil {
			return nil
		}
		err = cmp.Or(context.Cause(c.ctx), err)
	}
	return err
}

// learnOnce is for a block that is not the last. The start of any file is read by each search for times, so a
// file of one block needs none.
func (c *cutter) learnOnce(s *summarizer) {
	if c.timed && c.log == nil {
		c.learn(s.text[:min(c.run.BlockSize, maxHead, len(s.text))], c.file)
	}
}

// handOver has the block under way summarized on another goroutine.
func (c *cutter) handOver() {
	c.learnOnce(c.current)
	c.running.Go(c.take())
}

// take returns the work on the block under way.
func (c *cutter) take() (work func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	s, log, place := c.current, c.log, len(c.blocks)
	c.current = nil
	c.blocks = append(c.blocks, store.Block{})
	return func() {
		block, err := s.summarize(log)
		c.run.summarizers <- s
		c.run.Progress.Text.Add(block.Size)
		c.mu.Lock()
		defer c.mu.Unlock()
		c.blocks[place] = block
		c.err = cmp.Or(c.err, err)
	}
}

// addState stores that of an access point.
func (c *cutter) addState(state []byte) store.Ref {
	ref, err := c.run.store.AddState(state)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.err = cmp.Or(c.err, err)
	return ref
}

func (c *cutter) failed() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.err != nil
}

// end adds all blocks to a record. The error is one of the store.
func (c *cutter) end(r *store.Record) error {
	switch {
	case c.current == nil:
	case len(c.current.text) > 0:
		c.take()()
	default:
		c.run.summarizers <- c.current
	}
	c.running.Wait()
	r.Blocks = append(r.Blocks, c.blocks...)
	if c.log != nil {
		r.TimeOptions = c.run.times.options
		r.TimeFormat = c.log.fingerprint
	}
	return c.err
}
