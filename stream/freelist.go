package stream

import "sync"

// A freeList is a sync.Pool that the garbage collector does not empty. What it
// holds is costly to rebuild, and there are no more items than threads that used it.
type freeList[T any] struct {
	mu    sync.Mutex
	items []*T
}

// get returns nil if the list is empty.
func (l *freeList[T]) get() *T {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.items) == 0 {
		return nil
	}
	item := l.items[len(l.items)-1]
	l.items = l.items[:len(l.items)-1]
	return item
}

func (l *freeList[T]) put(item *T) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.items = append(l.items, item)
}
