package gunzip

import (
	"bytes"
	"compress/flate"
	"errors"
	"io"
	"math/rand/v2"
	"testing"
	"testing/iotest"
)

const plainHeader = "\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\xff"

// randomCode gives some symbols the lengths of a complete code, which may be very uneven.
func randomCode(rng *rand.Rand, lengths []uint8) {
	leaves := []uint8{1, 1}
	for want := 2 + rng.IntN(len(lengths)-1); len(leaves) < want; {
		i := len(leaves) - 1
		if rng.IntN(3) > 0 {
			i = rng.IntN(len(leaves))
		}
		if leaves[i] < maxCodeLength {
			leaves[i]++
			leaves = append(leaves, leaves[i])
		}
	}
	for i, symbol := range rng.Perm(len(lengths))[:len(leaves)] {
		lengths[symbol] = leaves[i]
	}
}

func noise(rng *rand.Rand, size int) []byte {
	data := make([]byte, size)
	for i := range data {
		data[i] = byte(rng.Uint32())
	}
	return data
}

// randomBlocks returns DEFLATE data that no compressor would write: a stored history, the header
// of a block with random codes, and noise, which is valid in those codes until the block ends.
func randomBlocks(rng *rand.Rand) []byte {
	const literals, distances = 286, 30
	data := append([]byte("\x00\x00\x80\xff\x7f"), noise(rng, history)...)
	used := 8 * len(data)
	put := func(value, n int) {
		for i := range n {
			if used%8 == 0 {
				data = append(data, 0)
			}
			data[used/8] |= byte(value>>i&1) << (used % 8)
			used++
		}
	}
	put(1|dynamicCodes<<1|(literals-257)<<3|(distances-1)<<8|15<<13, 17)
	put(0, 3*3) // no codes for runs
	for range 16 {
		put(4, 3)
	}
	var lengths [literals + distances]uint8
	for lengths[endOfBlock] < 10 {
		clear(lengths[:])
		randomCode(rng, lengths[:literals])
	}
	randomCode(rng, lengths[literals:])
	for _, length := range lengths {
		for i := range 4 {
			put(int(length>>(3-i)), 1)
		}
	}
	return append(data, noise(rng, rng.IntN(8000))...)
}

// readBy reads all of r with a buffer of one size.
func readBy(r io.Reader, size int) ([]byte, error) {
	var text bytes.Buffer
	_, err := io.CopyBuffer(struct{ io.Writer }{&text}, r, make([]byte, size))
	return text.Bytes(), err
}

func TestRandomCodesAreReadAsByTheStandardLibrary(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for round := range 150 {
		data := randomBlocks(rng)
		want, oracleErr := io.ReadAll(flate.NewReader(bytes.NewReader(data)))
		data = append([]byte(plainHeader), data...)
		got, err := readBy(NewReader(bytes.NewReader(data)), 1<<(8+rng.IntN(12)))
		// The library gives up a few bits before the end of an input that is cut.
		if !bytes.HasPrefix(got, want) || len(got) > len(want) && !errors.Is(oracleErr, io.ErrUnexpectedEOF) || len(want) < history {
			t.Fatalf("round %d: %d bytes and %v, want %d and %v", round, len(got), err, len(want), oracleErr)
		}
		slow, slowErr := io.ReadAll(NewReader(iotest.OneByteReader(bytes.NewReader(data))))
		if !bytes.Equal(got, slow) || !errors.Is(err, slowErr) {
			t.Fatalf("round %d: %d bytes and %v, but %d and %v a byte at a time", round, len(got), err, len(slow), slowErr)
		}
	}
}
