package stage

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// A flushedCount is a sink that counts lines, and a stream's end that waits until some number has been flushed.
type flushedCount struct {
	given int // it has no lock, so the race detector sees a flush out of turn

	want    int
	reached func()
	done    chan struct{}
}

func (c *flushedCount) flush() error {
	if c.given == c.want {
		c.reached()
	}
	return nil
}

func (c *flushedCount) Read([]byte) (int, error) {
	select {
	case <-c.done:
		return 0, io.EOF
	case <-time.After(20 * time.Second):
		return 0, fmt.Errorf("the %d lines were not flushed while the stream waited", c.want)
	}
}

type countingBranch struct {
	sink  *flushedCount
	wait  func() error
	lines int
}

func (b *countingBranch) Line(*delivery.Line) error {
	b.lines++
	if b.lines == 5 {
		return b.wait()
	}
	return nil
}

func (b *countingBranch) Merge() error {
	b.sink.given += b.lines
	b.lines = 0
	return nil
}

func TestNoLineWaitsForAReadThatOverlaps(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range trials(t, 400) {
		var text strings.Builder
		count := &flushedCount{done: make(chan struct{})}
		count.reached = sync.OnceFunc(func() { close(count.done) })
		for range rng.IntN(1 << rng.IntN(9)) {
			word := []string{"hit", "other", strings.Repeat("hit", 30)}[rng.IntN(3)]
			text.WriteString(word + "\n")
			count.want += min(strings.Count(word, "hit"), 1)
		}
		s := newSearcher(t, "hit", Options{Threads: 2 + rng.IntN(3)})
		block := 1 + rng.IntN(200)
		s.sizes = sizes{block: block, held: block + rng.IntN(40), hits: 1 + rng.IntN(20)}
		sink := Sink{Idle: count.flush, Line: func(*delivery.Line) error {
			count.given++
			return nil
		}}
		if rng.IntN(4) > 0 {
			sink.Branch = func(wait func() error) Branch { return &countingBranch{sink: count, wait: wait} }
		}
		in := Input{Reader: io.MultiReader(fitfulReader{strings.NewReader(text.String()), rng}, count), Overlap: alwaysOverlap{count.flush}}
		if result, err := s.SearchInput(t.Context(), in, sink); err != nil || result.Selected != int64(count.want) {
			t.Fatalf("%+v: %+v, %v, want %d lines", s.sizes, result, err, count.want)
		}
	}
}

func TestOnlyAStreamThatIsSlowToSearchGetsMoreThreads(t *testing.T) {
	for _, c := range []struct {
		watch stopwatch
		want  bool
	}{
		{stopwatch{trial: 10, bytes: 10, reading: time.Hour, searching: 3 * time.Hour}, true},
		{stopwatch{trial: 10, bytes: 10, reading: time.Hour, searching: time.Hour}, false},
		{stopwatch{trial: 10, bytes: 9, reading: time.Hour, searching: 3 * time.Hour}, false},
	} {
		if watch := c.watch; watch.searched() != c.want {
			t.Errorf("%+v: want %v", c.watch, c.want)
		}
	}
}
