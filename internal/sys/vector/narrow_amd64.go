//go:build !purego

package vector

// narrowBlocks narrows 16 units at a time, until dst is full or some have one of the bits in
// others. It needs only SSE2, which every amd64 has.
//
//go:noescape
func narrowBlocks(dst, src []byte, others uint64, shift uint) int
