package mask

import (
	"unsafe"

	"github.com/sgrep/sgrep/internal/sys/vector"
)

// A counter adds up numbers by the hash of a text. With maps in its place, a quarter of the time of a merge was theirs.
type counter struct {
	slots []counterSlot // at most half are used
	used  int
}

type counterSlot struct {
	hash uint64 // zero if the slot is free
	sum  int32
}

const leastSlots = 1 << 8

func (c *counter) clear() {
	if c.slots == nil {
		c.slots = make([]counterSlot, leastSlots)
	}
	clear(c.slots)
	c.used = 0
}

// slot returns that of a hash, or the free one that it would take.
func (c *counter) slot(hash uint64) *counterSlot {
	hash |= 1
	last := uint64(len(c.slots) - 1)
	for i := hash >> 1; ; i++ {
		if s := &c.slots[i&last]; s.hash == hash || s.hash == 0 {
			return s
		}
	}
}

// prefetch starts to bring the slot of a hash into the processor's cache.
func (c *counter) prefetch(hash uint64) {
	vector.Prefetch((*byte)(unsafe.Pointer(&c.slots[hash>>1&uint64(len(c.slots)-1)])))
}

func (c *counter) sum(hash uint64) int32 { return c.slot(hash).sum }

func (c *counter) add(hash uint64, n int32) {
	s := c.slot(hash)
	s.sum += n
	if s.hash != 0 {
		return
	}
	s.hash = hash | 1
	c.used++
	if 2*c.used > len(c.slots) {
		c.grow()
	}
}

func (c *counter) grow() {
	old := c.slots
	c.slots = make([]counterSlot, 2*len(old))
	for _, s := range old {
		if s.hash != 0 {
			*c.slot(s.hash) = s
		}
	}
}
