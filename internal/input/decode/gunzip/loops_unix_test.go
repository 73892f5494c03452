//go:build unix

package gunzip

import (
	"bytes"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

// guarded returns memory between two pages that can be neither read nor written.
func guarded(t testing.TB, size int) []byte {
	t.Helper()
	page := os.Getpagesize()
	all, err := unix.Mmap(-1, 0, size+2*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = unix.Munmap(all) })
	inner := all[page : page+size : page+size]
	if err := unix.Mprotect(inner, unix.PROT_READ|unix.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	return inner
}

// FuzzFastLoopAgainstThePortable runs both on any codes, valid or not, and any input. The fast one
// has its input and its window at the edges of their pages, so a stray byte is a fault.
func FuzzFastLoopAgainstThePortable(f *testing.F) {
	const size = 64 << 10
	rng := rand.New(rand.NewPCG(3, 3))
	for range 200 {
		var lengths codeLengths
		randomCode(rng, lengths[rng.IntN(2)*250:286+rng.IntN(3)])
		randomCode(rng, lengths[numLiterals:][:2+rng.IntN(numDistances-1)])
		lengths[rng.IntN(len(lengths))] = 0
		f.Add(lengths[:], noise(rng, rng.IntN(1<<rng.IntN(13))), uint16(rng.IntN(1<<rng.IntN(17))))
	}
	in, window, earlier := guarded(f, size), guarded(f, size), noise(rng, size)
	f.Fuzz(func(t *testing.T, lengths, input []byte, end uint16) {
		var portable decoder
		for i := range min(len(lengths), len(portable.lengths)) {
			portable.lengths[i] = lengths[i] & maxCodeLength
		}
		portable.useCodes()
		if portable.err != nil || len(input) > size {
			return
		}
		portable.in = input
		portable.window = bytes.Clone(earlier)
		portable.end = int(end)
		portable.limit = size - minRoom

		fast := portable.inflater
		fast.in = in[size-len(input):]
		fast.window = window
		copy(fast.in, input)
		copy(fast.window, earlier)
		got, want := fast.inflateFast(), portable.inflatePortable()
		if got != want || !bytes.Equal(fast.window[:fast.end], portable.window[:portable.end]) || want && fast.bitOffset() != portable.bitOffset() {
			t.Errorf("%t with %d bytes at bit %d, want %t with %d at %d", got, fast.end, fast.bitOffset(), want, portable.end, portable.bitOffset())
		}
	})
}

func TestChecksumIsThatOfTheStandardLibrary(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	page := guarded(t, os.Getpagesize())
	copy(page, noise(rng, len(page)))
	var c checksummer
	for size := range 1500 {
		for _, text := range [][]byte{page[:size], page[len(page)-size:]} {
			before := rng.Uint32()
			if got, want := c.update(before, text), crc32.Update(before, crc32.IEEETable, text); got != want {
				t.Fatalf("%d bytes: %#x, want %#x", size, got, want)
			}
		}
	}
}
