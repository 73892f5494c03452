// Package freelist keeps things that are costly to make for their next use.
package freelist

import (
	"sync"
	"sync/atomic"
)

// A List is a sync.Pool that the garbage collector does not empty. It has no more items than
// were in use at once.
type List[T any] struct {
	// nearby gives a core the item that it used last, without a lock. It is only a hint.
	nearby sync.Pool

	mu  sync.Mutex
	all []*Slot[T]
}

// A Slot holds an item of a list, which one caller has at a time.
type Slot[T any] struct {
	Item  *T
	taken atomic.Bool
	_     [48]byte // fills a cache line, so that two cores do not share one
}

// Get returns a free item, or if there is none, one that create makes.
func (l *List[T]) Get(create func() *T) *Slot[T] {
	slot := l.take()
	if slot.Item == nil {
		slot.Item = create()
	}
	return slot
}

func (l *List[T]) take() *Slot[T] {
	if last, ok := l.nearby.Get().(*Slot[T]); ok && last.taken.CompareAndSwap(false, true) {
		return last
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, free := range l.all {
		if free.taken.CompareAndSwap(false, true) {
			return free
		}
	}
	fresh := new(Slot[T])
	fresh.taken.Store(true)
	l.all = append(l.all, fresh)
	return fresh
}

// Put frees an item.
func (l *List[T]) Put(done *Slot[T]) {
	done.taken.Store(false)
	l.nearby.Put(done)
}
