//go:build !purego

package vector

import (
	"bytes"

	"golang.org/x/sys/cpu"
)

// lane is the size of an AVX2 register. The assembly needs at least that many
// positions: it ends with a load that overlaps the one before, so that it
// never reads past the end.
const lane = 32

var hasAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT

// Level names the instruction set that the kernels use.
func Level() string {
	if hasAVX2 {
		return "avx2"
	}
	return "portable"
}

func indexProbe(p *Probe, text []byte, n int) int {
	if hasAVX2 && n >= lane {
		return indexProbeAVX2(p, &text[0], n)
	}
	return indexProbePortable(p, text, n)
}

func indexSieve(s *Sieve, text []byte, n int) int {
	if hasAVX2 && n >= lane {
		return indexSieveAVX2(s, &text[0], n)
	}
	return indexSievePortable(s, text, n)
}

func survey(text []byte, c byte) (int, bool) {
	if hasAVX2 && len(text) >= lane {
		return surveyAVX2(&text[0], len(text), c)
	}
	return surveyPortable(text, c)
}

func lastIndexByte(text []byte, c byte) int {
	if hasAVX2 && len(text) >= lane {
		return lastIndexByteAVX2(&text[0], len(text), c)
	}
	return bytes.LastIndexByte(text, c)
}

func replace(text []byte, from, to byte) {
	if hasAVX2 && len(text) >= lane {
		replaceAVX2(&text[0], len(text), from, to)
		return
	}
	replacePortable(text, from, to)
}

//go:noescape
func indexProbeAVX2(p *Probe, text *byte, n int) int

//go:noescape
func indexSieveAVX2(s *Sieve, text *byte, n int) int

//go:noescape
func surveyAVX2(text *byte, n int, c byte) (count int, nul bool)

//go:noescape
func lastIndexByteAVX2(text *byte, n int, c byte) int

//go:noescape
func replaceAVX2(text *byte, n int, from, to byte)
