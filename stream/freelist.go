package stream

import (
	"sync"
	"sync/atomic"
)

// A freeList is a sync.Pool that the garbage collector does not empty. What it
// holds is costly to rebuild, and there are no more items than were in use at once.
type freeList[T any] struct {
	// nearby gives a core the item that it used last, without a lock. It is only a hint.
	nearby sync.Pool

	mu  sync.Mutex
	all []*loan[T]
}

// A loan is an item of a list, which one caller has at a time.
type loan[T any] struct {
	item  *T // nil until the first caller sets it
	taken atomic.Bool
	_     [48]byte // fills a cache line, so that two cores do not share one
}

func (l *freeList[T]) get() *loan[T] {
	if last, ok := l.nearby.Get().(*loan[T]); ok && last.taken.CompareAndSwap(false, true) {
		return last
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, free := range l.all {
		if free.taken.CompareAndSwap(false, true) {
			return free
		}
	}
	fresh := new(loan[T])
	fresh.taken.Store(true)
	l.all = append(l.all, fresh)
	return fresh
}

func (l *freeList[T]) put(done *loan[T]) {
	done.taken.Store(false)
	l.nearby.Put(done)
}
