// Package grams sums up a text in a filter, which has a bit for each of its n-grams. A text holds a
// string only if its filter has the bits of all n-grams of that string.
//
// A [Set] makes the filter of one text. Filters of one size are stored together in a [Group], and a
// [Query] tells which of those may meet it.
package grams

import (
	"bytes"
	"encoding/binary"
	"math"
	"math/bits"
)

// Length is the number of bytes in an n-gram. With four, the ids in a mebibyte of a log would have
// nearly every n-gram that hexadecimal digits can make.
const Length = 5

const (
	hashBits = 19

	// fold gives each letter of ASCII one case. It also joins some other pairs of bytes, which does no harm.
	fold = 0x2020202020202020

	// multiplier ends in so many zero bits that only the first bytes of a word count.
	multiplier = 0x9e3779b97f << (64 - 8*Length)
)

// escape is the one string that is shorter than an n-gram and has bits. In JSON it may stand for any
// letter, so a condition on a field requires either its value or this.
const escape = `\u`

// escapeHashes returns those of the escape. With one, the filters of a third of all other texts would have it too.
func escapeHashes() (hashes [16]uint32) {
	for i := range hashes {
		hashes[i] = hashOf(escape + string(rune('a'+i)))
	}
	return hashes
}

// hash takes the n-gram in the lowest bytes of a word.
func hash(word uint64) uint32 { return uint32((word | fold) * multiplier >> (64 - hashBits)) }

// hashOf takes the n-gram at the start of a text. A shorter text is filled up with zeros.
func hashOf[T string | []byte](text T) uint32 {
	var word [8]byte
	copy(word[:Length], text)
	return hash(binary.LittleEndian.Uint64(word[:]))
}

// A Set has the n-grams of a text. The zero Set is empty.
type Set struct{ words [1 << hashBits / 64]uint64 }

func (s *Set) add(h uint32) { s.words[h/64] |= 1 << (h % 64) }

// Add takes a text. The parts of a text must overlap by one byte less than [Length].
func (s *Set) Add(text []byte) {
	if bytes.Contains(text, []byte(escape)) {
		for _, h := range escapeHashes() {
			s.add(h)
		}
	}
	for ; len(text) >= 8; text = text[4:] {
		word := binary.LittleEndian.Uint64(text)
		s.add(hash(word))
		s.add(hash(word >> 8))
		s.add(hash(word >> 16))
		s.add(hash(word >> 24))
	}
	for ; len(text) >= Length; text = text[1:] {
		s.add(hashOf(text))
	}
}

// TakeFilter appends the filter for a text of so many bytes, and empties the set. The bit of an n-gram is
// its hash modulo the number of bits in the filter.
func (s *Set) TakeFilter(filter []byte, textSize int64) []byte {
	size := filterWords(s.count(), textSize)
	for rest := s.words[size:]; len(rest) > 0; rest = rest[min(size, len(rest)):] {
		for i, word := range rest[:min(size, len(rest))] {
			s.words[i] |= word
		}
	}
	for _, word := range s.words[:size] {
		filter = binary.LittleEndian.AppendUint64(filter, word)
	}
	clear(s.words[:])
	return filter
}

// count estimates the number of different n-grams.
func (s *Set) count() float64 {
	const all = 1 << hashBits
	set := 0
	for _, word := range s.words[:] {
		set += bits.OnesCount64(word)
	}
	return -all * math.Log1p(-float64(set)/(all+1))
}

// The limits of a filter.
const (
	bitsPerGram = 2.5 // which leaves two thirds of the bits clear

	largeText    = 256 << 10
	shareOfLarge = 0.047 // of the size of the text
	shareOfSmall = 0.094

	// MaxFilter is the size of the largest, in bytes.
	MaxFilter = 48 << 10
)

// filterWords returns the least size that is enough for so many n-grams, or the largest that the text is worth.
// The sizes are 1, 2, 3, 4, 6, 8, 12 and so on, so that many filters have the same.
func filterWords(count float64, textSize int64) int {
	share := shareOfSmall
	if textSize >= largeText {
		share = shareOfLarge
	}
	most := min(share*float64(textSize), MaxFilter) / 8
	words := 1
	for float64(64*words) < bitsPerGram*count {
		next := words + max(1<<bits.Len(uint(words))/4, 1)
		if float64(next) > most {
			break
		}
		words = next
	}
	return words
}
