package search

import (
	"bytes"
	"math/bits"
	"math/rand/v2"
)

// LongestRepeat returns the longest part of text that occurs in it twice, or an
// empty one if no byte does. The two occurrences may overlap. Of several as long,
// it is the one whose second occurrence comes first. The result is a slice of text.
//
// Where a string repeats so do its prefixes, so the length is found by binary
// search, and each length is tried with a rolling hash. That takes O(n log n)
// expected time and O(n) memory. Equal hashes are verified byte by byte.
func LongestRepeat(text []byte) []byte {
	return longestRepeat(text, func() uint64 { return rand.Uint64N(mersenne) })
}

func longestRepeat(text []byte, drawBase func() uint64) []byte {
	best := text[:0:0]
	seen := make(map[uint64]int)
	for tooLong := len(text); len(best)+1 < tooLong; {
		// Only a length that fails costs a whole pass, so try short lengths first.
		length := min((len(best)+tooLong)/2, 2*len(best)+1)
		switch earlier, later := equalHashes(text, length, drawBase(), seen); {
		case earlier < 0:
			tooLong = length
		case bytes.Equal(text[earlier:earlier+length], text[later:later+length]):
			best = text[earlier : earlier+length : earlier+length]
		default: // a collision: the same length is tried in another base
		}
	}
	return best
}

// equalHashes returns the offsets of the first two windows of the given length that
// have the same hash, or -1, -1. It uses seen as its memory.
func equalHashes(text []byte, length int, base uint64, seen map[uint64]int) (earlier, later int) {
	clear(seen)
	hash := uint64(0)
	leaving := uint64(1)
	for _, c := range text[:length] {
		hash = mulAdd(hash, base, uint64(c))
		leaving = mulAdd(leaving, base, 0)
	}
	for at := 0; ; at++ {
		if before, ok := seen[hash]; ok {
			return before, at
		}
		seen[hash] = at
		if at+length == len(text) {
			return -1, -1
		}
		hash = mulAdd(mersenne-leaving, uint64(text[at]), mulAdd(hash, base, uint64(text[at+length])))
	}
}

// mersenne is a prime. Modulo 2^64, as in [RabinKarp], Thue-Morse strings collide in
// every base. Modulo a prime, two strings of m bytes collide in fewer than m bases.
const mersenne = 1<<61 - 1

// mulAdd returns a·b + c modulo mersenne, for arguments that are no larger than it.
func mulAdd(a, b, c uint64) uint64 {
	high, low := bits.Mul64(a, b)
	return ((high<<3 | low>>61) + low&mersenne + c) % mersenne // since 2^61 is 1 modulo mersenne
}
