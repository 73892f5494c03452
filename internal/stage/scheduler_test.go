package stage

import (
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

// recordedSteps notes the order of the steps that must have one. The race detector sees if
// two of a kind overlap.
type recordedSteps struct {
	scheduler      *scheduler
	last, failing  int64
	picked, merged []int64
}

func (s *recordedSteps) scan(*chunkWorker, *chunk) { runtime.Gosched() }

func (s *recordedSteps) pick(c *chunk) bool {
	s.picked = append(s.picked, c.index)
	c.hasOutput = true
	if c.index%7 == 0 {
		_ = s.scheduler.awaitTurn(c) // the scheduler keeps the error
	}
	return c.index < s.last
}

func (s *recordedSteps) format(_ *chunkWorker, c *chunk) error {
	if c.index%3 == 0 {
		return s.scheduler.awaitTurn(c)
	}
	runtime.Gosched()
	return nil
}

func (s *recordedSteps) merge(c *chunk) error {
	s.merged = append(s.merged, c.index)
	if c.index == s.failing {
		return errFlaw
	}
	return nil
}

func TestSchedulerSelectsAndMergesInOrderAndNeverDeadlocks(t *testing.T) {
	const chunks = 40
	rng := rand.New(rand.NewPCG(8, 8))
	for range trials(t, 1000) {
		extra := 1 + rng.Int64N(4)
		steps := &recordedSteps{last: rng.Int64N(2 * chunks), failing: rng.Int64N(3 * chunks)}
		steps.scheduler = newScheduler(steps, chunks, 1+extra)
		pool := newThreadPool(int(extra))
		pool.run(pool.acquire(extra), func() { steps.scheduler.work(t.Context(), new(chunkWorker)) })

		var want []int64
		for i := range min(steps.last, steps.failing, chunks-1) + 1 {
			want = append(want, i)
		}
		failed := slices.Contains(want, steps.failing)
		if !slices.Equal(steps.merged, want) || !slices.Equal(steps.picked[:len(want)], want) || errors.Is(steps.scheduler.err, errFlaw) != failed {
			t.Fatalf("%+v: %v", steps, steps.scheduler.err)
		}
	}
}
