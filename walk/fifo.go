package walk

// A fifo is a list that grows at its end and shrinks at its start, in a ring.
type fifo[T any] struct {
	ring        []T // its length is a power of two, or zero
	start, size int
}

func (f *fifo[T]) len() int { return f.size }

func (f *fifo[T]) at(i int) *T { return &f.ring[(f.start+i)&(len(f.ring)-1)] }

func (f *fifo[T]) push(item T) {
	if f.size == len(f.ring) {
		larger := make([]T, max(2*f.size, 1))
		n := copy(larger, f.ring[f.start:])
		copy(larger[n:], f.ring[:f.start])
		f.ring = larger
		f.start = 0
	}
	*f.at(f.size) = item
	f.size++
}

func (f *fifo[T]) pop() T {
	var zero T
	item := *f.at(0)
	*f.at(0) = zero
	f.start = (f.start + 1) & (len(f.ring) - 1)
	f.size--
	return item
}
