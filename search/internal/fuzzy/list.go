package fuzzy

import (
	"cmp"
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/strset"
)

// maxPiece is the most characters of a piece: one for each byte of its key.
const maxPiece = 8

// A List is for so many strings that an [Automaton] would be slow. It finds the same matches, and is immutable.
//
// Each string has one piece more than there may be edits, so a match has at least one of them unchanged.
// At each place in the text, a hash table gives the pieces that are there. A quick test rules out most of
// those, and for the rest the edits are counted on both sides:
//
//	string   con|nec|tion
//	text    a conn|nec|ton      one edit on the left, and one on the right
type List struct {
	bounds  strset.Bounds
	edits   int
	longest int // the most characters in a match

	narrow [256]symbol     // of the first characters
	wide   map[rune]symbol // of the others

	strings [][]symbol
	pieces  []piece // in the order of their buckets
	buckets []int32 // where each starts among the pieces
	shift   int     // that leaves of a hash the number of a bucket

	// lengths has bit n-1 set for the first two bytes of each key of n bytes.
	lengths [1 << 16]uint8
}

// A symbol numbers a character of the strings. The cases of a letter share one if case is ignored, and
// all characters that no string has are 0.
type symbol int32

// A piece is a part of a string.
type piece struct {
	key    uint64 // the low byte of each of its symbols
	probes [8]probe
	owner  int32 // the string's index
	start  int32 // in the string
	length int32
}

// A probe is a character near a piece. Unless it is edited, the text has it within as many places
// of its offset as there may be edits.
type probe struct {
	offset uint8 // from probeMargin characters before the piece
	bit    uint8
}

// probeMargin is the furthest that a probe may be from its piece.
const probeMargin = 8

func (s symbol) bit() uint8 { return uint8(s % 64) }

// NewList returns the list of strings that each have more characters than there may be edits.
func NewList(strings []string, edits int, fold charset.Fold, bounds strset.Bounds) *List {
	l := &List{bounds: bounds, edits: edits, wide: make(map[rune]symbol), pieces: make([]piece, 0, len(strings)*(edits+1))}
	var last symbol
	for _, s := range strings {
		symbols := make([]symbol, 0, len(s))
		for r := range bounds.Encoding.Chars(s) {
			if l.symbolOf(r) == 0 {
				last++
				l.name(fold.Variants(nil, r), last)
			}
			symbols = append(symbols, l.symbolOf(r))
		}
		l.add(symbols)
	}
	l.fillBuckets()
	return l
}

func (l *List) name(chars []rune, s symbol) {
	for _, r := range chars {
		if int(r) < len(l.narrow) {
			l.narrow[r] = s
		} else {
			l.wide[r] = s
		}
	}
}

func (l *List) symbolOf(r rune) symbol {
	if int(r) < len(l.narrow) {
		return l.narrow[r]
	}
	return l.wide[r]
}

// add cuts a string into pieces. Of a long piece it takes the end, as strings often start alike.
func (l *List) add(s []symbol) {
	count := l.edits + 1
	for i := range count {
		end := (i + 1) * len(s) / count
		start := max(i*len(s)/count, end-maxPiece)
		p := piece{probes: probesAround(s, start, end), owner: int32(len(l.strings)), start: int32(start), length: int32(end - start)}
		for _, sym := range slices.Backward(s[start:end]) {
			p.key = p.key<<8 | uint64(byte(sym))
		}
		l.pieces = append(l.pieces, p)
	}
	l.strings = append(l.strings, s)
	l.longest = max(l.longest, len(s)+l.edits)
}

// probesAround returns the characters nearest to a piece. If there are too few, the piece's first
// character fills the rest, as that is always found.
func probesAround(s []symbol, start, end int) (probes [8]probe) {
	at := func(i int) probe { return probe{offset: uint8(probeMargin + i - start), bit: s[i].bit()} }
	before, after := start, end
	for n := range probes {
		switch {
		case after < len(s) && (before == 0 || n%2 == 0):
			probes[n] = at(after)
			after++
		case before > 0:
			before--
			probes[n] = at(before)
		default:
			probes[n] = at(start)
		}
	}
	return probes
}

func (l *List) fillBuckets() {
	size := bits.Len(uint(len(l.pieces))) + 2
	l.shift = 64 - size
	slices.SortFunc(l.pieces, func(a, b piece) int { return cmp.Compare(l.bucketOf(a.key), l.bucketOf(b.key)) })
	l.buckets = make([]int32, 1<<size+1)
	for _, p := range l.pieces {
		l.buckets[l.bucketOf(p.key)+1]++
		l.lengths[uint16(p.key)] |= 1 << (p.length - 1)
		if p.length == 1 { // which any character may follow
			for second := range uint64(256) {
				l.lengths[second<<8|p.key] |= 1
			}
		}
	}
	for i := range 1 << size {
		l.buckets[i+1] += l.buckets[i]
	}
}

func (l *List) bucketOf(key uint64) uint64 {
	const golden = 0x9e3779b97f4a7c15 // Fibonacci hashing
	return key * golden >> l.shift
}

// bucket returns the pieces with a key, and perhaps some others.
func (l *List) bucket(key uint64) []piece {
	i := l.bucketOf(key)
	return l.pieces[l.buckets[i]:l.buckets[i+1]]
}

// Reach returns the most bytes in a match.
func (l *List) Reach() int {
	if l.bounds.Encoding == charset.Bytes {
		return l.longest
	}
	return l.longest * utf8.UTFMax
}
