// Package vector holds the loops that look at every byte of the input.
//
// Each kernel has one name, a portable version in portable.go that is its
// specification, and a file of assembly per architecture. The best version
// that the processor runs is chosen at run time. No kernel reads outside the
// slice it is given.
package vector

// Width is the number of places that a [Probe] or a [Sieve] looks at.
const Width = 4

// A Probe recognises the positions where a string may start by four of its
// bytes. The first two should be the rarest: the others are looked at only
// near positions where those agree. A place may be repeated.
type Probe struct {
	Offset [Width]int
	Byte   [Width]byte
}

// Index returns the least i < n for which text[i+Offset[k]] == Byte[k] for
// every k, or n if there is none. Every n+Offset[k] must be at most len(text).
func (p *Probe) Index(text []byte, n int) int {
	checkReach(text, n, &p.Offset)
	return indexProbe(p, text, n)
}

// A Sieve recognises the positions where one of several strings may start.
// The strings are spread over eight buckets, one for each bit of a byte. A
// byte c fits a bucket at place k if the bucket's bit is set in both
// Low[k][c&15] and High[k][c>>4]: tables of 16 entries are what a vector
// shuffle can look up.
type Sieve struct {
	Offset    [Width]int
	Low, High [Width][16]byte
}

// Allow lets the byte c fit the given bucket at the given place.
func (s *Sieve) Allow(bucket, place int, c byte) {
	s.Low[place][c&15] |= 1 << bucket
	s.High[place][c>>4] |= 1 << bucket
}

// Buckets returns the buckets that fit at all places for position i.
func (s *Sieve) Buckets(text []byte, i int) byte {
	fit := byte(0xff)
	for k := range Width {
		c := text[i+s.Offset[k]]
		fit &= s.Low[k][c&15] & s.High[k][c>>4]
	}
	return fit
}

// Index returns the least i < n at which some bucket fits, or n if there is
// none. Every n+Offset[k] must be at most len(text).
func (s *Sieve) Index(text []byte, n int) int {
	checkReach(text, n, &s.Offset)
	return indexSieve(s, text, n)
}

// checkReach stands in for the bounds checks that assembly does not make.
func checkReach(text []byte, n int, offset *[Width]int) {
	_ = text[: n+max(offset[0], offset[1], offset[2], offset[3]) : len(text)]
}

// Survey counts the bytes of text that equal c and reports whether text holds
// a NUL, in one pass.
func Survey(text []byte, c byte) (count int, nul bool) {
	return survey(text, c)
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
