package vector

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

// checkKernels fills text at random and compares every kernel on it, and its
// portable version, with a loop that follows the documentation.
func checkKernels(t *testing.T, rng *rand.Rand, text []byte) {
	t.Helper()
	alphabet := []byte("a\n\xffb\x80c\x00defghij")[:1+rng.IntN(14)]
	letter := func() byte { return alphabet[rng.IntN(len(alphabet))] }
	for i := range text {
		text[i] = letter()
	}

	var (
		probe Probe
		sieve Sieve
		reach int
	)
	for k := range Width {
		offset := rng.IntN(min(len(text), 40) + 1)
		reach = max(reach, offset)
		probe.Offset[k], probe.Byte[k], sieve.Offset[k] = offset, letter(), offset
		for range 3 {
			sieve.Allow(rng.IntN(2)*7, k, letter())
		}
	}
	n := len(text) - reach
	wantProbe, wantSieve := n, n
	for i := n - 1; i >= 0; i-- {
		var found [Width]byte
		for k, offset := range probe.Offset {
			found[k] = text[i+offset]
		}
		if found == probe.Byte {
			wantProbe = i
		}
		if sieve.Buckets(text, i) != 0 {
			wantSieve = i
		}
	}
	expect := func(kernel string, got, want int) {
		t.Helper()
		if got != want {
			t.Fatalf("%s on %q = %d, want %d", kernel, text, got, want)
		}
	}
	expect("Probe.Index", probe.Index(text, n), wantProbe)
	expect("portable Probe.Index", indexProbePortable(&probe, text, n), wantProbe)
	expect("Sieve.Index", sieve.Index(text, n), wantSieve)
	expect("portable Sieve.Index", indexSievePortable(&sieve, text, n), wantSieve)

	if len(text) > 0 {
		text[rng.IntN(len(text))] = "z\x00"[rng.IntN(2)]
	}
	for _, c := range []byte{letter(), 'z'} {
		expect("LastIndexByte", LastIndexByte(text, c), bytes.LastIndexByte(text, c))
		count, nul := Survey(text, c)
		expect("Survey", count, bytes.Count(text, []byte{c}))
		if want := bytes.Contains(text, []byte{0}); nul != want {
			t.Fatalf("Survey on %q found a NUL: %v, want %v", text, nul, want)
		}
	}

	want := bytes.ReplaceAll(text, []byte("a"), []byte("\n"))
	if Replace(text, 'a', '\n'); !bytes.Equal(text, want) {
		t.Fatalf("Replace gave %q, want %q", text, want)
	}
}

func TestKernelsFollowTheirSpecification(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 20000 {
		checkKernels(t, rng, make([]byte, rng.IntN(600)))
	}
	for range 100 { // long enough to overflow byte-sized counts
		checkKernels(t, rng, make([]byte, 30000+rng.IntN(600)))
	}
}

func TestIndexPanicsRatherThanReadPastTheSlice(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("no panic")
		}
	}()
	probe := Probe{Offset: [Width]int{0, 1, 2, 3}}
	probe.Index(make([]byte, 64, 128), 62)
}
