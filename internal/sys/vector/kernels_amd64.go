//go:build !purego

package vector

import (
	"bytes"

	"golang.org/x/sys/cpu"
)

// The sizes of the registers. A kernel needs at least that many positions: it ends
// with a load that overlaps the one before, so that it never reads past the end.
const (
	narrowLane = 32
	wideLane   = 64
)

var levelNames = [...]string{portable: "portable", narrow: "avx2", wide: "avx512"}

// best asks for VBMI, which the sieve needs. That also leaves out the first
// processors with AVX-512, which slow down for it.
func best() tier {
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasPOPCNT:
		return portable
	case !x.HasAVX512BW || !x.HasAVX512VBMI || !x.HasBMI2:
		return narrow
	}
	return wide
}

func indexProbe(p *Probe, text []byte, n int) int {
	switch {
	case level == wide && n >= wideLane:
		return indexProbeAVX512(p, &text[0], n)
	case level >= narrow && n >= narrowLane:
		return indexProbeAVX2(p, &text[0], n)
	}
	return indexProbePortable(p, text, n)
}

func indexSieve(s *Sieve, text []byte, n int) int {
	switch {
	case level == wide && n >= wideLane:
		return indexSieveAVX512(s, &text[0], n)
	case level >= narrow && n >= narrowLane:
		return indexSieveAVX2(s, &text[0], n)
	}
	return indexSievePortable(s, text, n)
}

func countAndFindNUL(text []byte, c byte) (int, bool) {
	switch {
	case level == wide && len(text) > 0:
		return countAndFindNULAVX512(&text[0], len(text), c)
	case level >= narrow && len(text) >= narrowLane:
		return countAndFindNULAVX2(&text[0], len(text), c)
	}
	return countAndFindNULPortable(text, c)
}

func lastIndexByte(text []byte, c byte) int {
	if level >= narrow && len(text) >= narrowLane {
		return lastIndexByteAVX2(&text[0], len(text), c)
	}
	return bytes.LastIndexByte(text, c)
}

func replace(text []byte, from, to byte) {
	if level >= narrow && len(text) >= narrowLane {
		replaceAVX2(&text[0], len(text), from, to)
		return
	}
	replacePortable(text, from, to)
}

//go:noescape
func indexProbeAVX2(p *Probe, text *byte, n int) int

//go:noescape
func indexProbeAVX512(p *Probe, text *byte, n int) int

//go:noescape
func indexSieveAVX2(s *Sieve, text *byte, n int) int

//go:noescape
func indexSieveAVX512(s *Sieve, text *byte, n int) int

//go:noescape
func countAndFindNULAVX2(text *byte, n int, c byte) (count int, nul bool)

//go:noescape
func countAndFindNULAVX512(text *byte, n int, c byte) (count int, nul bool)

//go:noescape
func lastIndexByteAVX2(text *byte, n int, c byte) int

//go:noescape
func replaceAVX2(text *byte, n int, from, to byte)
