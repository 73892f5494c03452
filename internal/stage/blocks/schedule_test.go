package blocks

import (
	"errors"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

var errFlaw = errors.New("cannot merge")

// recordedSteps notes the order of the steps that must have one. The race detector sees if
// two of a kind overlap.
type recordedSteps struct {
	scheduler      *schedule[int]
	last, failing  int64
	picked, merged []int64
}

func (s *recordedSteps) Scan(*Chunk[int]) { runtime.Gosched() }

func (s *recordedSteps) Select(c *Chunk[int]) bool {
	s.picked = append(s.picked, c.Index)
	c.HasOutput = true
	if c.Index%7 == 0 {
		_ = s.scheduler.AwaitTurn(c) // the scheduler keeps the error
	}
	return c.Index < s.last
}

func (s *recordedSteps) Format(c *Chunk[int]) error {
	if c.Index%3 == 0 {
		return s.scheduler.AwaitTurn(c)
	}
	runtime.Gosched()
	return nil
}

func (s *recordedSteps) Merge(c *Chunk[int]) error {
	s.merged = append(s.merged, c.Index)
	if c.Index == s.failing {
		return errFlaw
	}
	return nil
}

func TestSchedulerSelectsAndMergesInOrderAndNeverDeadlocks(t *testing.T) {
	const chunks = 40
	rng := rand.New(rand.NewPCG(8, 8))
	for range 1000 {
		extra := 1 + rng.Int64N(4)
		steps := &recordedSteps{last: rng.Int64N(2 * chunks), failing: rng.Int64N(3 * chunks)}
		file := NewFileSchedule[int](chunks, 1+extra)
		steps.scheduler = &file.schedule
		pool := NewThreads(int(extra))
		pool.Run(pool.Acquire(extra), func() { file.Work(t.Context(), steps, new(Chunks[int])) })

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
