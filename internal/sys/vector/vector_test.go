package vector

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

// atEachLevel runs a test with each set of kernels that the processor has.
func atEachLevel(t *testing.T, test func(*testing.T)) {
	defer func(was tier) { level = was }(level)
	for tried := portable; tried <= best(); tried++ {
		level = tried
		t.Run(Level(), test)
	}
}

// passesCoarsely reports whether one of the sieve's small tables lets a position pass.
func passesCoarsely(s *Sieve, text []byte, i int) bool {
	folded, halves := byte(0xff), byte(0xff)
	for k, offset := range s.offset {
		c := text[i+offset]
		folded &= s.folded[k][c&127]
		halves = halves & s.low[k][c&15] & s.high[k][c>>4]
	}
	return folded|halves != 0
}

// checkKernels fills text at random and compares every kernel on it with a loop
// that follows the documentation.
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
	)
	reach := rng.IntN(min(len(text), 40) + 1)
	n := len(text) - reach
	// The probe is copied from the text at model, except for the place miss, so it
	// nearly always fits somewhere in all places but at most one.
	model := rng.IntN(n + 1)
	miss := rng.IntN(2 * ProbeWidth)
	for k := range ProbeWidth {
		offset := rng.IntN(reach + 1)
		if model < n && k != miss {
			probe.Set(k, offset, text[model+offset])
		} else {
			probe.Set(k, offset, letter())
		}
	}
	for k := range SieveWidth {
		sieve.Set(k, rng.IntN(reach+1))
		for range 3 {
			sieve.Allow(rng.IntN(2)*7, k, letter())
		}
	}
	wantProbe, wantSieve := n, n
	for i := n - 1; i >= 0; i-- {
		var found [ProbeWidth]byte
		for k, offset := range probe.offset {
			found[k] = text[i+offset]
		}
		if found == probe.value {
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
	if got := sieve.Index(text, n); level == portable || got >= wantSieve || !passesCoarsely(&sieve, text, got) {
		expect("Sieve.Index", got, wantSieve)
	}

	if len(text) > 0 {
		text[rng.IntN(len(text))] = "z\x00"[rng.IntN(2)]
	}
	for _, c := range []byte{letter(), 'z'} {
		expect("LastIndexByte", LastIndexByte(text, c), bytes.LastIndexByte(text, c))
		count, nul := CountAndFindNUL(text, c)
		expect("CountAndFindNUL", count, bytes.Count(text, []byte{c}))
		if want := bytes.Contains(text, []byte{0}); nul != want {
			t.Fatalf("CountAndFindNUL on %q found a NUL: %v, want %v", text, nul, want)
		}
	}

	want := bytes.ReplaceAll(text, []byte("a"), []byte("\n"))
	Replace(text, 'a', '\n')
	if !bytes.Equal(text, want) {
		t.Fatalf("Replace gave %q, want %q", text, want)
	}
}

func TestKernelsFollowTheirSpecification(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(1, 1))
		for range 10000 {
			checkKernels(t, rng, make([]byte, rng.IntN(900)))
		}
		for range 50 { // long enough to overflow byte-sized counts
			checkKernels(t, rng, make([]byte, 30000+rng.IntN(600)))
		}
	})
}

// checkSparseSieve puts one string into a text that has only decoys, whose bytes agree
// with the string's in their low four bits.
func checkSparseSieve(t *testing.T, rng *rand.Rand, text []byte) {
	t.Helper()
	const wanted, decoy = "wxyz", "ghij"
	var sieve Sieve
	for k := range SieveWidth {
		sieve.Set(k, k)
		sieve.Allow(0, k, wanted[k])
	}
	n := len(text) - len(wanted) + 1
	clear(text)
	for range rng.IntN(1 << rng.IntN(8)) {
		copy(text[rng.IntN(n):], decoy)
	}
	want := n - rng.IntN(1+n>>rng.IntN(8))
	copy(text[want:], wanted)
	if got := sieve.Index(text, n); got != want {
		t.Fatalf("Sieve.Index of %d positions = %d, want %d", n, got, want)
	}
}

func TestKernelsFindOneStringAmongDecoys(t *testing.T) {
	atEachLevel(t, func(t *testing.T) {
		rng := rand.New(rand.NewPCG(2, 1))
		for range 5000 {
			checkSparseSieve(t, rng, make([]byte, SieveWidth+rng.IntN(1<<(9+rng.IntN(10)))))
		}
	})
}

func TestTheVariableOnlyLowersTheLevel(t *testing.T) {
	for name, want := range map[string]tier{
		"": best(), "avx512": best(), "avx2": min(best(), narrow), "neon": min(best(), narrow), "portable": portable,
	} {
		if got, err := capped(name); got != want || err != nil {
			t.Errorf("%q: %v, %v, want %v", name, got, err, want)
		}
	}
	if _, err := capped("sse2"); err == nil {
		t.Error("an unknown level passes")
	}
}

func TestIndexPanicsRatherThanReadPastTheSlice(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("no panic")
		}
	}()
	var probe Probe
	probe.Set(3, 3, 0)
	probe.Index(make([]byte, 64, 128), 62)
}
