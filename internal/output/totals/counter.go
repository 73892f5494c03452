package totals

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"

	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

// A counter counts keys on one thread. It is an open hash table over one block of memory, so
// a key takes no allocation, and the collector has nothing to do.
type counter struct {
	seed    maphash.Seed
	slots   []counterSlot
	entries []byte // for each key its count, its length and its bytes
	keys    int
}

type counterSlot struct {
	hash  uint32
	entry uint32 // the offset of the key's bytes in entries, or 0 if the slot is free
}

const (
	countSize  = 8
	headerSize = countSize + 4
	slotSize   = 8
)

func newCounter() *counter {
	return &counter{seed: maphash.MakeSeed(), slots: make([]counterSlot, 256)}
}

func (c *counter) size() int { return len(c.entries) + 2*slotSize*c.keys }

func (c *counter) keyAt(entry uint32) []byte {
	return c.entries[entry:][:binary.LittleEndian.Uint32(c.entries[entry-headerSize+countSize:])]
}

// add counts a key, and reports whether it is new.
func (c *counter) add(key []byte) (isNew bool) {
	hash := uint32(maphash.Bytes(c.seed, key))
	mask := uint32(len(c.slots) - 1)
	i := hash & mask
	for ; c.slots[i].entry != 0; i = (i + 1) & mask {
		if slot := c.slots[i]; slot.hash == hash && bytes.Equal(c.keyAt(slot.entry), key) {
			count := c.entries[slot.entry-headerSize:]
			binary.LittleEndian.PutUint64(count, binary.LittleEndian.Uint64(count)+1)
			return false
		}
	}
	c.entries = longbuf.Grow(c.entries, headerSize+len(key))
	c.entries = binary.LittleEndian.AppendUint64(c.entries, 1)
	c.entries = binary.LittleEndian.AppendUint32(c.entries, uint32(len(key)))
	c.slots[i] = counterSlot{hash: hash, entry: uint32(len(c.entries))}
	c.entries = append(c.entries, key...)
	c.keys++
	if 4*c.keys > 3*len(c.slots) {
		c.grow()
	}
	return true
}

func (c *counter) grow() {
	old := c.slots
	c.slots = make([]counterSlot, 2*len(old))
	mask := uint32(len(c.slots) - 1)
	for _, slot := range old {
		i := slot.hash & mask
		for slot.entry != 0 && c.slots[i].entry != 0 {
			i = (i + 1) & mask
		}
		if slot.entry != 0 {
			c.slots[i] = slot
		}
	}
}

// all yields each key with its count.
func (c *counter) all(yield func([]byte, uint64) bool) {
	for entry := uint32(headerSize); int(entry) <= len(c.entries); {
		key := c.keyAt(entry)
		if !yield(key, binary.LittleEndian.Uint64(c.entries[entry-headerSize:])) {
			return
		}
		entry += uint32(len(key)) + headerSize
	}
}

func (c *counter) clear() {
	clear(c.slots)
	c.entries = longbuf.Free(c.entries)
	c.keys = 0
}
