// Package vector holds the loops that look at every byte of the input.
//
// Each kernel has one name, a portable version in portable.go that is its
// specification, and a file of assembly per instruction set. The best version
// that the processor runs is chosen at run time. No kernel reads outside the
// slice it is given.
package vector

// The numbers of places that a [Probe] and a [Sieve] look at.
const (
	ProbeWidth = 8
	SieveWidth = 4
)

// A Probe recognises the positions where a string may start by eight of its
// bytes, which is enough for an alphabet of four. The rarest should come first:
// the later ones are looked at only near positions where the first few agree. A
// place may be repeated.
type Probe struct {
	offset [ProbeWidth]int
	value  [ProbeWidth]byte
	reach  int
}

// Set makes the given place check for the byte c at the given offset.
func (p *Probe) Set(place, offset int, c byte) {
	p.offset[place] = offset
	p.value[place] = c
	p.reach = max(p.reach, offset)
}

// Place returns what was set.
func (p *Probe) Place(place int) (offset int, c byte) { return p.offset[place], p.value[place] }

// Index returns the least i < n for which each place of text[i:] has its byte, or
// n if there is none. No offset plus n may be more than len(text).
func (p *Probe) Index(text []byte, n int) int {
	_ = text[: n+p.reach : len(text)] // assembly checks no bounds
	return indexProbe(p, text, n)
}

// A Sieve recognises the positions where one of several strings may start. The
// strings are spread over eight buckets, one for each bit of a byte.
type Sieve struct {
	offset [SieveWidth]int
	reach  int

	// fit[k][c] is the buckets that the byte c fits at place k. No vector shuffle
	// looks up so large a table, so the kernels use the two smaller forms below, which
	// let more positions pass.
	fit       [SieveWidth][256]byte
	folded    [SieveWidth][128]byte // by c&127
	low, high [SieveWidth][16]byte  // by c&15 and c>>4, to be ANDed
}

// Set puts a place at the given offset.
func (s *Sieve) Set(place, offset int) {
	s.offset[place] = offset
	s.reach = max(s.reach, offset)
}

// Offset returns what was set.
func (s *Sieve) Offset(place int) int { return s.offset[place] }

// Allow lets the byte c fit the given bucket at the given place.
func (s *Sieve) Allow(bucket, place int, c byte) {
	bit := byte(1) << bucket
	s.fit[place][c] |= bit
	s.folded[place][c&127] |= bit
	s.low[place][c&15] |= bit
	s.high[place][c>>4] |= bit
}

// Buckets returns the buckets that fit at all places for position i.
func (s *Sieve) Buckets(text []byte, i int) byte {
	return s.fit[0][text[i+s.offset[0]]] & s.fit[1][text[i+s.offset[1]]] &
		s.fit[2][text[i+s.offset[2]]] & s.fit[3][text[i+s.offset[3]]]
}

// Index returns an i <= n before which no bucket fits. It stops where one does, and
// now and then where none does. No offset plus n may be more than len(text).
func (s *Sieve) Index(text []byte, n int) int {
	_ = text[: n+s.reach : len(text)] // assembly checks no bounds
	return indexSieve(s, text, n)
}

// CountAndFindNUL counts the bytes of text that equal c and reports whether text holds
// a NUL, in one pass.
func CountAndFindNUL(text []byte, c byte) (count int, nul bool) {
	return countAndFindNUL(text, c)
}

// LastIndexByte is bytes.LastIndexByte, which the standard library does not
// vectorise.
func LastIndexByte(text []byte, c byte) int {
	return lastIndexByte(text, c)
}

// Replace changes every byte of text that equals from into to.
func Replace(text []byte, from, to byte) {
	replace(text, from, to)
}
