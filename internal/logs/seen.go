package logs

import (
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/logs/fields"
)

// Seen notes which of the fields that filters test have come up. Any thread may use it.
type Seen struct {
	plan    *Plan
	tested  atomic.Bool // whether any line has been
	fields  []atomic.Bool
	missing atomic.Int32
}

// NewSeen returns one that has seen nothing.
func NewSeen(plan *Plan) *Seen {
	s := &Seen{plan: plan, fields: make([]atomic.Bool, len(plan.tested))}
	s.missing.Store(int32(len(s.fields)))
	return s
}

// Reset forgets all.
func (s *Seen) Reset() {
	if s.tested.Load() {
		s.tested.Store(false)
		s.missing.Store(int32(len(s.fields)))
		clear(s.fields)
	}
}

// All reports whether each has come up. Until then no line may be skipped, or a field that no line
// has could not be told.
func (s *Seen) All() bool { return s.missing.Load() == 0 }

func (s *Seen) note(set *fields.Set) {
	if !s.All() {
		s.add(func(i int) bool { return set.Value(s.plan.tested[i]).Kind != fields.Missing })
	}
}

// Add takes in what has been seen elsewhere.
func (s *Seen) Add(other *Seen) {
	if other.tested.Load() {
		s.add(func(i int) bool { return other.fields[i].Load() })
	}
}

func (s *Seen) add(has func(i int) bool) {
	if !s.tested.Load() {
		s.tested.Store(true)
	}
	for i := range s.fields {
		if has(i) && !s.fields[i].Load() && !s.fields[i].Swap(true) {
			s.missing.Add(-1)
		}
	}
}

// Unseen returns the paths that no line has had, if any line was tested.
func (s *Seen) Unseen() (paths []string) {
	for i, slot := range s.plan.tested {
		if s.tested.Load() && !s.fields[i].Load() {
			paths = append(paths, s.plan.parsing.Paths.Path(slot))
		}
	}
	return paths
}
