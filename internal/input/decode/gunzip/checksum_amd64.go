//go:build !purego

package gunzip

import (
	"hash/crc32"
	"sync/atomic"
)

// foldSize is what four registers hold.
const foldSize = 128

// A checksummer computes CRC-32. Without AVX-512, package crc32 multiplies only 16 bytes at a time,
// which is a sixth of the work for a log. With 32 it takes half as long.
type checksummer struct{ folded [foldSize]byte }

func (c *checksummer) update(crc uint32, text []byte) uint32 {
	if whole := len(text) &^ (foldSize - 1); whole >= 4*foldSize && canFold() {
		foldVPCLMULQDQ(&c.folded, ^crc, text[:whole])
		crc = crc32.Update(^uint32(0), crc32.IEEETable, c.folded[:])
		text = text[whole:]
	}
	return crc32.Update(crc, crc32.IEEETable, text)
}

// features is what CPUID has told, which is slow to ask in a virtual machine. Package cpu
// knows of VPCLMULQDQ only together with AVX-512.
var features atomic.Uint32

func canFold() bool {
	const asked, vpclmulqdq = 1, 1 << 10
	if !hasAssembly() {
		return false
	}
	if features.Load() == 0 {
		features.Store(extendedFeatures() | asked)
	}
	return features.Load()&vpclmulqdq != 0
}

// extendedFeatures returns ECX of leaf 7 of CPUID.
func extendedFeatures() uint32

// foldVPCLMULQDQ makes foldSize bytes that leave the same remainder as text does, after an earlier
// remainder. The length of text must be a multiple of foldSize, and at least twice that.
//
//go:noescape
func foldVPCLMULQDQ(folded *[foldSize]byte, remainder uint32, text []byte)
