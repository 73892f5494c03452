package bucket

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// A span is the bytes of an object that one request brings. It starts where a page does. The object's lock guards it.
type span struct {
	from, to int64
	forecast
	cancel context.CancelFunc

	hasRoom chan struct{} // closed once it has its pages
	pages   []page
	filled  int64 // the offset up to which those have their bytes
	awaited int64 // the least offset up to which a reader waits for that
	ended   bool  // whether the request has
	err     error // that has kept it from being filled

	begun   bool  // whether it has been read from since it got its forecast
	dropped bool  // whether it has left the set, which it does only without readers
	readers int   // that have claimed it
	used    int64 // the latest time on the set's clock at which it was, or was about to be
}

// A spanSet is the spans of an object, which do not overlap.
type spanSet struct {
	pool  *pagePool
	limit int64 // the memory beyond which spans are dropped

	list   []*span // by their offsets
	memory int64
	clock  int64 // counts the reads
}

// index returns that of the first span that ends after an offset.
func (set *spanSet) index(offset int64) int {
	i, _ := slices.BinarySearchFunc(set.list, offset+1, func(s *span, end int64) int { return cmp.Compare(s.to, end) })
	return i
}

// at returns the span that has an offset, or nil.
func (set *spanSet) at(offset int64) *span {
	if i := set.index(offset); i < len(set.list) && set.list[i].from <= offset {
		return set.list[i]
	}
	return nil
}

// nextStart returns the end of the gap that has an offset.
func (set *spanSet) nextStart(offset int64) int64 {
	if i := set.index(offset); i < len(set.list) {
		return set.list[i].from
	}
	return math.MaxInt64
}

func (set *spanSet) add(s *span) { set.list = slices.Insert(set.list, set.index(s.from), s) }

// use gives a span room if it has none, and keeps it for now.
func (set *spanSet) use(s *span) {
	s.used = set.clock
	if s.pages != nil {
		return
	}
	size := pageEnd(s.to - s.from)
	set.trim(set.limit - size)
	set.memory += size
	s.pages = set.pool.take(int(size / pageSize))
	close(s.hasRoom)
}

// useAfter uses the spans that follow one without a gap. It leaves room for that one, and for the one before.
func (set *spanSet) useAfter(s *span) {
	for next := set.at(s.to); next != nil && next.to <= s.to+set.limit-2*maxSpan; next = set.at(next.to) {
		set.use(next)
	}
}

// trim drops the spans that have been used least lately, until the others take no more than some memory or are all in use.
func (set *spanSet) trim(memory int64) {
	for set.memory > memory {
		var oldest *span
		for _, s := range set.list {
			if s.pages != nil && s.readers == 0 && s.used < set.clock && (oldest == nil || s.used < oldest.used) {
				oldest = s
			}
		}
		if oldest == nil {
			return
		}
		set.drop(func(s *span) bool { return s == oldest })
	}
}

// dropUnreadOutside gives up the requests that the reads have moved away from.
func (set *spanSet) dropUnreadOutside(from, to int64) {
	set.drop(func(s *span) bool { return s.pages == nil && (s.to <= from || s.from >= to) })
}

func (set *spanSet) clear() { set.drop(func(*span) bool { return true }) }

func (set *spanSet) drop(unwanted func(*span) bool) {
	set.list = slices.DeleteFunc(set.list, func(s *span) bool {
		if !unwanted(s) {
			return false
		}
		s.cancel()
		set.memory -= int64(len(s.pages)) * pageSize
		s.dropped = true
		set.recycle(s)
		return true
	})
}

// recycle gives the pages of a span back, once nothing uses them.
func (set *spanSet) recycle(s *span) {
	if s.dropped && s.ended {
		set.pool.give(s.pages)
	}
}
