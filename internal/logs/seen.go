package logs

import (
	"slices"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
)

// Seen notes which of the wanted fields have come up. Any thread may use it.
type Seen struct {
	plan *Plan

	tested  atomic.Bool // whether a filter has needed the fields of any line
	fields  []atomic.Bool
	missing atomic.Int32

	reported    atomic.Bool // whether the report has needed them
	anyReported atomic.Bool // whether any of the report's has come up

	unstated, stated atomic.Bool // whether a filter has met such a level
}

// NewSeen returns one that has seen nothing.
func NewSeen(plan *Plan) *Seen {
	s := &Seen{plan: plan, fields: make([]atomic.Bool, len(plan.tested))}
	s.Reset()
	return s
}

// Reset forgets all. No other thread may be using it.
func (s *Seen) Reset() {
	if s.plan.Needs&(Fields|Levels) != 0 {
		clear(s.fields)
		*s = Seen{plan: s.plan, fields: s.fields}
		s.missing.Store(int32(len(s.fields)))
	}
}

// All reports whether each tested field has come up. Until then no line may be skipped, or a field that no line
// has could not be told.
func (s *Seen) All() bool { return s.missing.Load() == 0 }

func (s *Seen) noteTested(set *fields.Set, needed bool) {
	raise(&s.tested, needed)
	if !s.All() {
		s.add(func(i int) bool { return set.Has(s.plan.tested[i]) })
	}
}

func (s *Seen) noteReported(set *fields.Set, needed bool) {
	if !s.anyReported.Load() {
		raise(&s.reported, needed)
		raise(&s.anyReported, slices.ContainsFunc(s.plan.reported, func(f Field) bool { return f.Builtin == NotBuiltin && set.Has(f.Slot) }))
	}
}

func (s *Seen) noteLevel(l level.Level) {
	raise(&s.unstated, l == level.Unstated)
	raise(&s.stated, l > level.Unstated)
}

func (s *Seen) onlyUnstated() bool { return s.unstated.Load() && !s.stated.Load() }

// raise sets a flag if it is to be. It writes only once, as other cores read it.
func raise(flag *atomic.Bool, set bool) {
	if set && !flag.Load() {
		flag.Store(true)
	}
}

// Add takes in which tested fields have been seen elsewhere.
func (s *Seen) Add(other *Seen) {
	raise(&s.tested, other.tested.Load())
	s.add(func(i int) bool { return other.fields[i].Load() })
}

func (s *Seen) add(has func(i int) bool) {
	for i := range s.fields {
		if !s.fields[i].Load() && has(i) && !s.fields[i].Swap(true) {
			s.missing.Add(-1)
		}
	}
}

// Unseen returns the tested paths that no line has had, if any line was tested.
func (s *Seen) Unseen() (paths []string) {
	for i, slot := range s.plan.tested {
		if s.tested.Load() && !s.fields[i].Load() {
			paths = append(paths, s.plan.parsing.Paths.Path(slot))
		}
	}
	return paths
}

// lacking returns the paths of the filters if none of those has come up, or else likewise those of the report.
func (s *Seen) lacking() (paths []string) {
	if unseen := s.Unseen(); len(unseen) > 0 && len(unseen) == len(s.fields) {
		return unseen
	}
	for _, f := range s.plan.reported {
		if f.Builtin == NotBuiltin && s.reported.Load() && !s.anyReported.Load() {
			paths = append(paths, s.plan.parsing.Paths.Path(f.Slot))
		}
	}
	return paths
}
