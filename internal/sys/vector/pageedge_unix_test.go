//go:build unix

package vector

import (
	"math/rand/v2"
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

// A kernel that touches a byte outside its slice faults here: the pages on
// both sides can be neither read nor written.
func TestKernelsStayInsideTheSliceAtPageEdges(t *testing.T) {
	size := os.Getpagesize()
	pages, err := unix.Mmap(-1, 0, 3*size, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = unix.Munmap(pages) }()
	page := pages[size : 2*size]
	if err := unix.Mprotect(page, unix.PROT_READ|unix.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	atEachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(2, 2))
		for n := range 700 {
			for range 4 {
				checkKernels(t, rng, page[:n])
				checkKernels(t, rng, page[size-n:])
			}
		}
		for n := range 200 {
			checkMarkQuotes(t, rng, page[:n])
			checkMarkQuotes(t, rng, page[size-n:])
			checkNextOf(t, rng, page[:n])
			for range 10 {
				checkFollow(t, rng, page[:n])
				checkFollow(t, rng, page[size-n:])
			}
			checkNextOf(t, rng, page[size-n:])
		}
		for n := SieveWidth; n <= size; n++ {
			checkSparseSieve(t, rng, page[:n])
			checkSparseSieve(t, rng, page[size-n:])
		}
	})
}
