package dfa

import (
	"slices"

	"github.com/sgrep/sgrep/search/internal/syntax"
	"github.com/sgrep/sgrep/search/internal/table"
)

// A cache may take baseCacheSize bytes and cachePerInst more for each
// instruction of its program, up to maxCacheSize. A thread has up to four, and as many of a quarter the size.
const (
	baseCacheSize = 1 << 20
	cachePerInst  = 64
	maxCacheSize  = 64 << 20
)

// A cache holds the states met so far, and their rows of the table. It reuses
// its memory when it is emptied, so a pattern that overflows it makes no garbage.
type cache struct {
	table.Table
	width      int // of a row
	limit      int // in bytes
	states     []cachedState
	threads    []int32  // of all states, end to end
	slots      []uint32 // an open hash table of indexes in states, plus one
	starts     [syntax.Sides]uint32
	generation int // the number of times that the cache was emptied
}

type cachedState struct {
	header
	hash     uint32
	from, to int32 // in cache.threads
}

// cachedStateSize is about what a state takes beside its row and threads, in bytes.
const cachedStateSize = 40

func (c *cache) init(a *Automaton) {
	c.Class = a.class
	c.width = a.columns()
	c.limit = min(baseCacheSize+cachePerInst*len(a.prog.Insts), maxCacheSize)
	c.slots = make([]uint32, 64)
	c.empty()
}

func (c *cache) empty() {
	c.Next = c.Next[:0]
	c.states = c.states[:0]
	c.threads = c.threads[:0]
	clear(c.slots)
	for side := range c.starts {
		c.starts[side] = unknown
	}
	c.generation++
}

func (c *cache) size() int { return 4*(len(c.Next)+len(c.threads)) + cachedStateSize*len(c.states) }

// stateAt returns the state with the given row. Its threads must not be changed.
func (c *cache) stateAt(row uint32) state {
	s := &c.states[row/uint32(c.width)]
	return state{s.header, c.threads[s.from:s.to]}
}

// intern returns the row of s. If s is new, that may empty the cache first.
func (c *cache) intern(s *state) (row uint32) {
	hash := s.hash()
	mask := uint32(len(c.slots) - 1)
	for i := hash & mask; c.slots[i] != 0; i = (i + 1) & mask {
		old := &c.states[c.slots[i]-1]
		if old.hash == hash && old.header == s.header && slices.Equal(c.threads[old.from:old.to], s.threads) {
			return (c.slots[i] - 1) * uint32(c.width)
		}
	}

	if c.size() > c.limit {
		c.empty()
	}
	from := len(c.threads)
	c.threads = append(c.threads, s.threads...)
	c.states = append(c.states, cachedState{header: s.header, hash: hash, from: int32(from), to: int32(len(c.threads))})
	if 2*len(c.states) > len(c.slots) {
		c.slots = make([]uint32, 2*len(c.slots))
		for index := range len(c.states) - 1 {
			c.insertSlot(index)
		}
	}
	c.insertSlot(len(c.states) - 1)

	row = uint32(len(c.Next))
	c.Next = slices.Grow(c.Next, c.width)[:len(c.Next)+c.width]
	for i := range c.Next[row:] {
		c.Next[int(row)+i] = unknown
	}
	return row
}

func (c *cache) insertSlot(index int) {
	mask := uint32(len(c.slots) - 1)
	i := c.states[index].hash & mask
	for c.slots[i] != 0 {
		i = (i + 1) & mask
	}
	c.slots[i] = uint32(index + 1)
}

func (s *state) hash() uint32 {
	const mix = 0x9e3779b97f4a7c15
	h := uint64(s.failed)<<32 | uint64(s.before)<<24 | uint64(s.partial[0])<<16 | uint64(s.partial[1])<<8 | uint64(s.partial[2])
	for _, pc := range s.threads {
		h = h*mix + uint64(pc)
	}
	return uint32(h * mix >> 32)
}
