package totals

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"slices"

	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

// A keySet counts keys on one thread, and numbers them from 0. It is an open hash table over one block of
// memory, so a key takes no allocation, and the collector has nothing to do.
type keySet struct {
	seed    maphash.Seed
	slots   []slot
	entries []byte // for each key its count, its number, its length and its bytes
	keys    int
}

// A slot has a hash above the offset of a key's bytes in entries. Zero is a free slot.
type slot uint64

func (s slot) hash() uint32 { return uint32(s >> 32) }

func (s slot) offset() uint32 { return uint32(s) }

// What comes before the bytes of a key, and how far before.
const (
	countAt    = 16
	numberAt   = 8
	lengthAt   = 4
	headerSize = countAt
	slotSize   = 8
)

func newKeySet() keySet { return keySet{seed: maphash.MakeSeed(), slots: make([]slot, 256)} }

func (k *keySet) size() int { return len(k.entries) + 2*slotSize*k.keys }

func (k *keySet) keyAt(offset uint32) []byte {
	return k.entries[offset:][:binary.LittleEndian.Uint32(k.entries[offset-lengthAt:])]
}

// add counts a key.
func (k *keySet) add(key []byte) (number int, isNew bool) {
	hash := uint32(maphash.Bytes(k.seed, key))
	mask := uint32(len(k.slots) - 1)
	i := hash & mask
	for ; k.slots[i] != 0; i = (i + 1) & mask {
		if s := k.slots[i]; s.hash() == hash && bytes.Equal(k.keyAt(s.offset()), key) {
			header := (*[headerSize]byte)(k.entries[s.offset()-headerSize:])
			binary.LittleEndian.PutUint64(header[:], binary.LittleEndian.Uint64(header[:])+1)
			return int(binary.LittleEndian.Uint32(header[headerSize-numberAt:])), false
		}
	}
	k.entries = longbuf.Grow(k.entries, headerSize+len(key))
	k.entries = binary.LittleEndian.AppendUint64(k.entries, 1)
	k.entries = binary.LittleEndian.AppendUint32(k.entries, uint32(k.keys))
	k.entries = binary.LittleEndian.AppendUint32(k.entries, uint32(len(key)))
	k.slots[i] = slot(hash)<<32 | slot(len(k.entries))
	k.entries = append(k.entries, key...)
	k.keys++
	if 4*k.keys > 3*len(k.slots) {
		k.grow()
	}
	return k.keys - 1, true
}

func (k *keySet) grow() {
	old := k.slots
	k.slots = make([]slot, 2*len(old))
	mask := uint32(len(k.slots) - 1)
	for _, s := range old {
		if s == 0 {
			continue
		}
		i := s.hash() & mask
		for k.slots[i] != 0 {
			i = (i + 1) & mask
		}
		k.slots[i] = s
	}
}

// sort puts the keys in the order of their bytes. None can be added until the set is cleared.
func (k *keySet) sort() {
	k.sortFrom(slices.DeleteFunc(k.slots, func(s slot) bool { return s == 0 }), 0)
}

// sortFrom sorts keys that are the same up to a depth. Their next four bytes take the place of the hashes, so
// that most comparisons are of two numbers.
func (k *keySet) sortFrom(slots []slot, depth int) {
	const few, deepest = 4, 256
	if len(slots) <= few || depth > deepest {
		slices.SortFunc(slots, func(a, b slot) int { return bytes.Compare(k.keyAt(a.offset()), k.keyAt(b.offset())) })
		return
	}
	for i, s := range slots {
		var next [4]byte
		key := k.keyAt(s.offset())
		copy(next[:], key[min(depth, len(key)):])
		slots[i] = slot(binary.BigEndian.Uint32(next[:]))<<32 | slot(s.offset())
	}
	slices.Sort(slots)
	for len(slots) > 0 {
		same := 1
		for same < len(slots) && slots[same].hash() == slots[0].hash() {
			same++
		}
		if same > 1 {
			k.sortFrom(slots[:same], depth+4)
		}
		slots = slots[same:]
	}
}

// at returns one of the keys that have been sorted.
func (k *keySet) at(rank int) (key []byte, number int, count uint64) {
	offset := k.slots[rank].offset()
	number = int(binary.LittleEndian.Uint32(k.entries[offset-numberAt:]))
	return k.keyAt(offset), number, binary.LittleEndian.Uint64(k.entries[offset-countAt:])
}

func (k *keySet) clear() {
	clear(k.slots)
	k.entries = longbuf.Free(k.entries)
	k.keys = 0
}
