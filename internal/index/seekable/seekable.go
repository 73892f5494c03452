// Package seekable makes a compressed file with access points a text that can be read at any offset, and
// decodes it on several threads.
package seekable

import (
	"errors"
	"io"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/input/decode/unpack"
	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

const (
	// MaxSpan is the most text between two points.
	MaxSpan = budget.FieldsLine

	// memoryPerThread is for the spans that one text holds. It holds two in any case.
	memoryPerThread = 5 << 20

	// After so many spans in a row, all that follow are expected.
	longRun = 3
)

// A Span is the text from one point to the next.
type Span struct {
	Start, End int64
	Expected   bool // whether it is likely to be read
}

// Helpers limits the goroutines that decode ahead for all texts together. It holds a token for each.
type Helpers chan struct{}

// NewHelpers returns those for a search on so many threads.
func NewHelpers(threads int) Helpers {
	if threads < 2 {
		return nil
	}
	return make(Helpers, threads)
}

// A Text holds the few spans that were last read, and some that are expected next. Several goroutines may read it at once.
type Text struct {
	spans   []Span
	open    func(span int) (io.ReadCloser, error)
	helpers Helpers
	most    int // spans that are held

	running sync.WaitGroup
	closed  atomic.Bool

	mu            sync.Mutex
	held          []*heldSpan // the one that was used last comes last
	latest, inRow int         // the furthest span that has been read, and how many led up to it
}

// A heldSpan is decoded as far as it has been needed.
type heldSpan struct {
	index int
	users int // guarded by the text's lock

	mu      sync.Mutex
	data    []byte
	decoder io.ReadCloser
	err     error
}

// New returns a text of some spans that follow each other. open returns a reader from the start of one on. The text must be closed.
func New(spans []Span, open func(span int) (io.ReadCloser, error), helpers Helpers) *Text {
	longest := int64(1)
	for _, s := range spans {
		longest = max(longest, s.End-s.Start)
	}
	threads := int64(cap(helpers))
	most := min(2*threads+1, memoryPerThread*threads/longest)
	return &Text{spans: spans, open: open, helpers: helpers, most: int(max(most, 2))}
}

// ReadAt implements [io.ReaderAt].
func (t *Text) ReadAt(p []byte, offset int64) (n int, _ error) {
	for n < len(p) {
		index, _ := slices.BinarySearchFunc(t.spans, offset, func(s Span, offset int64) int { return int(min(max(s.End-1-offset, -1), 1)) })
		if index == len(t.spans) {
			return n, io.EOF
		}
		span, s := t.spans[index], t.use(index)
		from := int(offset - span.Start)
		data, err := t.decode(s, min(from+len(p)-n, int(span.End-span.Start)))
		copied := copy(p[n:], data[min(from, len(data)):])
		t.release(s)
		n += copied
		offset += int64(copied)
		if err != nil {
			return n, err
		}
	}
	return n, nil
}

// use returns a span that must be released, and has helpers start on those that are expected next.
func (t *Text) use(index int) *heldSpan {
	t.mu.Lock()
	defer t.mu.Unlock()
	s := t.hold(index)
	switch {
	case index == t.latest+1:
		t.inRow++
	case index > t.latest:
		t.inRow = 0
	case index < t.latest:
		return s
	}
	t.latest = index
	for next, ahead := index+1, min(cap(t.helpers), t.most-2); next < len(t.spans) && ahead > 0; next++ {
		if t.spans[next].Expected || t.inRow >= longRun {
			t.decodeAhead(next)
			ahead--
		}
	}
	return s
}

func (t *Text) release(s *heldSpan) {
	t.mu.Lock()
	defer t.mu.Unlock()
	s.users--
}

func (t *Text) find(index int) int {
	return slices.IndexFunc(t.held, func(s *heldSpan) bool { return s.index == index })
}

// hold adds a user to a span. A new one takes the memory of the one that has been idle longest.
func (t *Text) hold(index int) *heldSpan {
	at := t.find(index)
	if at < 0 && len(t.held) >= t.most {
		at = slices.IndexFunc(t.held, func(s *heldSpan) bool { return s.users == 0 })
	}
	var s *heldSpan
	if at < 0 {
		s = &heldSpan{index: index}
	} else {
		s = t.held[at]
		t.held = slices.Delete(t.held, at, at+1)
	}
	if s.index != index {
		s.endDecoding()
		s = &heldSpan{index: index, data: s.data[:0]}
	}
	t.held = append(t.held, s)
	s.users++
	return s
}

// decodeAhead does nothing but keep a span that is held already, and nothing at all if no helper is free.
func (t *Text) decodeAhead(index int) {
	if t.find(index) >= 0 {
		t.hold(index).users--
		return
	}
	select {
	case t.helpers <- struct{}{}:
	default:
		return
	}
	s, size := t.hold(index), int(t.spans[index].End-t.spans[index].Start)
	t.running.Go(func() {
		defer func() { <-t.helpers }()
		defer t.release(s)
		for end, err := 0, error(nil); end < size && err == nil && !t.closed.Load(); { // the span keeps the error for its reader
			end = min(end+budget.Block, size)
			_, err = t.decode(s, end)
		}
	})
}

// decode returns the first bytes of a span, or fewer with an error.
func (t *Text) decode(s *heldSpan, end int) ([]byte, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	size := int(t.spans[s.index].End - t.spans[s.index].Start)
	if len(s.data) < end && s.decoder == nil && s.err == nil {
		s.data = longbuf.Grow(s.data, size)
		s.decoder, s.err = t.open(s.index)
	}
	if len(s.data) < end && s.err == nil {
		var n int
		n, s.err = io.ReadFull(s.decoder, s.data[len(s.data):end])
		s.data = s.data[:len(s.data)+n]
	}
	if errors.Is(s.err, io.EOF) || errors.Is(s.err, io.ErrUnexpectedEOF) {
		s.err = unpack.ErrCutShort
	}
	if len(s.data) == size {
		s.endDecoding()
	}
	if len(s.data) < end {
		return s.data, s.err
	}
	return s.data[:end], nil
}

func (s *heldSpan) endDecoding() {
	if s.decoder != nil {
		s.decoder.Close()
		s.decoder = nil
	}
}

// Close returns when the compressed file is no longer being read.
func (t *Text) Close() {
	t.closed.Store(true)
	t.running.Wait()
	for _, s := range t.held {
		s.endDecoding()
		longbuf.Free(s.data)
	}
	t.held = nil
}
