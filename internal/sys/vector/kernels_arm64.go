//go:build !purego

package vector

import "bytes"

// lane is the size of a register. A kernel needs at least that many positions: it
// ends with a load that overlaps the one before, so that it never reads past the end.
const lane = 16

var levelNames = [...]string{portable: "portable", narrow: "neon"}

// best needs no feature check: NEON is part of the architecture.
func best() tier { return narrow }

func indexProbe(p *Probe, text []byte, n int) int {
	if level == narrow && n >= lane {
		return indexProbeNEON(p, &text[0], n)
	}
	return indexProbePortable(p, text, n)
}

func indexSieve(s *Sieve, text []byte, n int) int {
	if level == narrow && n >= lane {
		return indexSieveNEON(s, &text[0], n)
	}
	return indexSievePortable(s, text, n)
}

func countAndFindNUL(text []byte, c byte) (count int, nul bool) {
	const step = 4 * lane
	if whole := len(text) / step * step; level == narrow && whole > 0 {
		count, nul = countAndFindNULNEON(&text[0], whole, c)
		text = text[whole:]
	}
	more, another := countAndFindNULPortable(text, c)
	return count + more, nul || another
}

func lastIndexByte(text []byte, c byte) int {
	if level == narrow && len(text) >= lane {
		return lastIndexByteNEON(&text[0], len(text), c)
	}
	return bytes.LastIndexByte(text, c)
}

func replace(text []byte, from, to byte) {
	if whole := len(text) / lane * lane; level == narrow && whole > 0 {
		replaceNEON(&text[0], whole, from, to)
		text = text[whole:]
	}
	replacePortable(text, from, to)
}

//go:noescape
func indexProbeNEON(p *Probe, text *byte, n int) int

//go:noescape
func indexSieveNEON(s *Sieve, text *byte, n int) int

//go:noescape
func countAndFindNULNEON(text *byte, n int, c byte) (count int, nul bool)

//go:noescape
func lastIndexByteNEON(text *byte, n int, c byte) int

//go:noescape
func replaceNEON(text *byte, n int, from, to byte)
