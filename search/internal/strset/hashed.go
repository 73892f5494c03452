package strset

import (
	"hash/maphash"
	"math/bits"

	"github.com/sgrep/sgrep/search/internal/skip"
)

const (
	// MinHashed is the least number of strings for which hashing is considered. Below it,
	// the automaton is quick to build and stays in the cache.
	MinHashed = 200

	// Unless they are whole lines, each candidate costs a look-up for each length that the
	// strings have, so those must be few and short.
	maxHashedLength  = 256
	maxHashedLengths = 16

	// The strings must also start alike, so that few positions are candidates: at most
	// maxShapeChance of them, by their first maxShape bytes. Between word boundaries, where
	// most candidates need no look-up, it may be maxWordShapeChance.
	maxShape           = 16
	maxShapeChance     = 1e-6
	maxWordShapeChance = 1e-3
)

// A Hashed is a set of exact strings in a hash table. For tens of thousands of ids or lines,
// that is built in a fraction of the time and memory that a [Set] takes. It is immutable.
type Hashed struct {
	list  []string
	seed  maphash.Seed
	slots []uint32 // the index in list plus one, below the high bits of the hash
	shift int      // the number of bits that such an index takes

	lengths   []int  // that the strings have, the longest first
	hasLength []bool // by length

	shape skip.Shape // that all strings start with; unused for whole lines
	scan  skip.Scan
}

// NewHashed returns the set of the given strings, or nil if a [Set] would be quicker for
// them within the given bounds. Only whole lines may be empty.
func NewHashed(list []string, bounds *Bounds) *Hashed {
	if len(list) < MinHashed || len(list) >= 1<<30 {
		return nil
	}
	h := &Hashed{list: list, seed: maphash.MakeSeed(), shift: bits.Len(uint(len(list)))}
	h.findLengths()
	if !bounds.Line && !h.findShape(bounds) {
		return nil
	}
	h.slots = make([]uint32, 2<<h.shift)
	for i, text := range list {
		slot, tag := h.place(maphash.String(h.seed, text))
		for h.slots[slot] != 0 && (h.slots[slot]>>h.shift != tag || h.at(slot) != text) {
			slot = (slot + 1) & (len(h.slots) - 1)
		}
		h.slots[slot] = tag<<h.shift | uint32(i+1)
	}
	return h
}

func (h *Hashed) findLengths() {
	for _, text := range h.list {
		if len(text) >= len(h.hasLength) {
			h.hasLength = append(h.hasLength, make([]bool, len(text)+1-len(h.hasLength))...)
		}
		h.hasLength[len(text)] = true
	}
	for length := h.Longest(); length >= 0; length-- {
		if h.hasLength[length] {
			h.lengths = append(h.lengths, length)
		}
	}
}

// findShape reports whether the strings start with a shape that is rare enough.
func (h *Hashed) findShape(bounds *Bounds) bool {
	shortest := h.lengths[len(h.lengths)-1]
	if shortest == 0 || h.Longest() > maxHashedLength || len(h.lengths) > maxHashedLengths {
		return false
	}
	h.shape = make(skip.Shape, min(shortest, maxShape))
	for _, text := range h.list {
		for i := range h.shape {
			h.shape[i].Add(text[i])
		}
	}
	h.scan, _ = skip.ForShapes([]skip.Shape{h.shape})
	if bounds.Unlimited() {
		return h.shape.Chance() <= maxShapeChance
	}
	return h.shape.Chance() <= maxWordShapeChance
}

func (h *Hashed) place(hash uint64) (slot int, tag uint32) {
	return int(hash & uint64(len(h.slots)-1)), uint32(hash>>32) >> h.shift
}

func (h *Hashed) at(slot int) string { return h.list[h.slots[slot]&(1<<h.shift-1)-1] }

// Longest returns the length of the longest string.
func (h *Hashed) Longest() int { return len(h.hasLength) - 1 }

// Has reports whether text is one of the strings.
func (h *Hashed) Has(text []byte) bool {
	if len(text) >= len(h.hasLength) || !h.hasLength[len(text)] {
		return false
	}
	slot, tag := h.place(maphash.Bytes(h.seed, text))
	for ; h.slots[slot] != 0; slot = (slot + 1) & (len(h.slots) - 1) {
		if h.slots[slot]>>h.shift == tag && h.at(slot) == string(text) {
			return true
		}
	}
	return false
}

// Describe returns the shape that the set skips to and what its scan looks at, or nothing if
// it is for whole lines.
func (h *Hashed) Describe() (shapes []string, scan string) {
	if h.shape == nil {
		return nil, ""
	}
	return skip.Spell([]skip.Shape{h.shape}), h.scan.String()
}

// Find returns the leftmost occurrence within bounds that starts at from or later, and of
// those the longest, or -1, -1.
func (h *Hashed) Find(text Text, from int, bounds *Bounds, _ bool) (start, end int) {
	if bounds.Line {
		return h.findLine(text, from, bounds)
	}
	for start = from; ; start++ {
		start = h.scan.Next(text.Bytes, start)
		if start+len(h.shape) > len(text.Bytes) {
			return -1, -1
		}
		if !h.shape.Fits(text.Bytes[start:]) || !bounds.CanStart(text, start) {
			continue
		}
		for _, length := range h.lengths {
			end = start + length
			if end <= len(text.Bytes) && bounds.CanEnd(text, end) && h.Has(text.Bytes[start:end]) {
				return start, end
			}
		}
	}
}

// findLine is for the spans of a line, which is given without its end.
func (h *Hashed) findLine(text Text, from int, bounds *Bounds) (start, end int) {
	for start = from; start < len(text.Bytes); start = end + 1 {
		end = len(text.Bytes)
		if length := bounds.IndexOfEdge(text.Bytes[start:]); length >= 0 {
			end = start + length
		}
		if start < end && bounds.CanStart(text, start) && bounds.CanEnd(text, end) && h.Has(text.Bytes[start:end]) {
			return start, end
		}
	}
	return -1, -1
}
