package skip

import (
	"bytes"
	"testing"
)

func TestEachByteIsRankedOnce(t *testing.T) {
	var seen ByteSet
	for _, c := range []byte(commonFirst) {
		if seen.Has(c) {
			t.Errorf("%q is ranked twice", c)
		}
		seen.Add(c)
	}
	for c := byte(' '); c <= '~'; c++ {
		if !seen.Has(c) {
			t.Errorf("%q is not ranked", c)
		}
	}
}

func TestScanLooksFirstAtTheRarestBytes(t *testing.T) {
	probe := ForString([]byte("the Zone is quiet")).probe
	for place, want := range []byte("Zq") {
		if _, got := probe.Place(place); got != want {
			t.Errorf("place %d has %q, want %q", place, got, want)
		}
	}
}

// stops counts the calls that a throttled scan for "xyz" makes over text.
func stops(text []byte) int {
	scan := ForString([]byte("xyz"))
	var throttle Throttle
	n := 0
	for i := 0; i < len(text); i++ {
		if i >= throttle.Resume {
			i = throttle.Next(&scan, text, i)
			n++
		}
	}
	return n
}

func TestScanIsSwitchedOffAmongDenseCandidates(t *testing.T) {
	const candidates = 100_000
	if n := stops(bytes.Repeat([]byte("xyz"), candidates)); n > candidates/50 {
		t.Errorf("%d stops among %d dense candidates", n, candidates)
	}
}

func TestScanKeepsGoingWhileItPays(t *testing.T) {
	const candidates = 10_000
	if n := stops(bytes.Repeat([]byte("xyz and forty bytes or so of other text.."), candidates)); n < candidates {
		t.Errorf("%d stops for %d sparse candidates", n, candidates)
	}
}
