package store

import (
	"cmp"
	"slices"
)

// A usage tells which parts of the old segments the records refer to. Those of some segments are copied
// to the new one, so that the old can go.
type usage []*segmentUsage

type segmentUsage struct {
	*segment
	used, size int64 // bytes
	rewritten  bool

	// places has for each item where each of its columns is, or zero if nothing refers to it. It is nil for an item that is not used.
	places [][]Ref
}

func newUsage(old *Store) (u usage) {
	for _, s := range old.segments {
		su := &segmentUsage{segment: s, places: make([][]Ref, len(s.items))}
		for i := range s.items {
			su.size += int64(s.items[i].bytes())
		}
		u = append(u, su)
	}
	return u
}

func (u usage) of(number uint8) *segmentUsage {
	for _, s := range u {
		if s.number == number {
			return s
		}
	}
	return nil
}

// note takes a record, which may also refer to the new segment.
func (u usage) note(r *Record, newSegment uint8) (err error) {
	r.refs(func(ref *Ref) {
		if ref.Segment != newSegment && err == nil {
			err = u.of(ref.Segment).note(*ref)
		}
	})
	return err
}

func (s *segmentUsage) note(ref Ref) error {
	if s == nil {
		return ErrDamaged
	}
	it, err := s.store.Item(ref)
	if err != nil {
		return err
	}
	if s.places[ref.Item] == nil {
		s.places[ref.Item] = make([]Ref, it.columns())
	}
	s.places[ref.Item][ref.Column] = ref
	s.used += int64(it.Size)
	return nil
}

// chooseRewritten picks the segments of which a third is not used, or with erase, anything. While there would be too
// many it picks the smallest, and then those that are not much larger than the new one, so that a large one is seldom copied.
// It reports whether it has picked any.
func (u usage) chooseRewritten(newBytes int64, erase bool) (picked bool) {
	slices.SortFunc(u, func(a, b *segmentUsage) int { return cmp.Compare(a.used, b.used) })
	left := len(u)
	pick := func(s *segmentUsage) {
		s.rewritten = true
		newBytes += s.used
		left--
	}
	for _, s := range u {
		if 3*s.used < 2*s.size || erase && s.used < s.size {
			pick(s)
		}
	}
	crowded := left == maxSegments && newBytes > 0
	for _, s := range u {
		if crowded && !s.rewritten && (left == maxSegments || s.used < 2*newBytes) {
			pick(s)
		}
	}
	return left < len(u)
}

// kept returns the segments that stay.
func (u usage) kept() (segments []*segment) {
	for _, s := range u {
		if !s.rewritten {
			segments = append(segments, s.segment)
		}
	}
	return segments
}

// rewrite copies what is used of the segments that have been picked.
func (u usage) rewrite(to *segmentWriter) error {
	var c copier
	for _, s := range u {
		for i := 0; i < len(s.items) && s.rewritten; i++ {
			if err := c.copy(to, &s.items[i], s.places[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

// A copier has the buffers for one item after another.
type copier struct{ stored, filters []byte }

// copy copies the columns that have places, and gives them the new ones.
func (c *copier) copy(to *segmentWriter, it *Item, places []Ref) error {
	if places == nil {
		return nil
	}
	data, err := it.Read(&c.stored, 0, it.bytes())
	if err != nil {
		return err
	}
	if it.Width == 0 {
		places[0], err = to.addState(data)
		return err
	}
	c.filters = it.Unpack(c.filters[:0], data)
	for i := 0; i < len(places) && err == nil; i++ {
		if places[i] != (Ref{}) {
			places[i], err = to.addFilter(c.filters[i*it.Size:][:it.Size])
		}
	}
	return err
}

// follow makes a reference lead to where its column is now.
func (u usage) follow(ref *Ref) {
	if s := u.of(ref.Segment); s != nil {
		*ref = s.places[ref.Item][ref.Column]
	}
}
