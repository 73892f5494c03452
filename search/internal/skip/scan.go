package skip

import (
	"bytes"
	"math"
	"slices"

	"github.com/sgrep/sgrep/internal/sys/vector"
)

const (
	// Buckets is the number of shapes that a scan tells apart. Shape i
	// shares its bucket with shapes i+Buckets, i+2*Buckets and so on.
	Buckets = 8

	// MaxShapes is the most shapes worth scanning for. With more in a
	// bucket, nearly every position is a candidate.
	MaxShapes = 64

	// MaxReach is how far into a pattern a scan looks. The last bytes of each
	// read, as many as the scan reaches, are left to the slower exact matcher.
	MaxReach = 64
)

// A Scan finds the positions where a pattern may start. It is immutable.
type Scan struct {
	probe *vector.Probe // for one string
	sieve *vector.Sieve // for anything else
	reach int           // the largest offset looked at
}

// ForString returns a scan for the rarest bytes of a non-empty string.
func ForString(pattern []byte) Scan {
	pattern = pattern[:min(len(pattern), MaxReach)]
	var (
		probe   vector.Probe
		offsets []int
		values  []byte
	)
	for k := range vector.ProbeWidth {
		best, least := 0, math.Inf(1)
		for offset, c := range pattern {
			// A byte says less when it is already probed for: runs and
			// doubled letters make equal bytes occur together.
			chance := frequency[c] * neighbourPenalty(offsets, offset)
			if slices.Contains(values, c) {
				chance = 1 + chance
			}
			if chance < least {
				best, least = offset, chance
			}
		}
		probe.Set(k, best, pattern[best])
		offsets = append(offsets, best)
		values = append(values, pattern[best])
	}
	return Scan{probe: &probe, reach: slices.Max(offsets)}
}

// neighbourPenalty is the factor by which an offset is worth less next to those
// already chosen. Neighbouring bytes are far from independent: think of "qu".
func neighbourPenalty(chosen []int, offset int) float64 {
	switch {
	case slices.Contains(chosen, offset):
		return 1e9
	case slices.Contains(chosen, offset-1), slices.Contains(chosen, offset+1):
		return 2
	}
	return 1
}

// ForShapes returns a scan for the start of any of the shapes, and an estimate
// of the share of positions at which it will stop.
func ForShapes(shapes []Shape) (Scan, float64) {
	places := fillBuckets(shapes)
	var (
		sieve   vector.Sieve
		offsets []int
		pass    [Buckets]float64 // the chance of fitting the places chosen so far
	)
	for b := range min(len(shapes), Buckets) {
		pass[b] = 1
	}
	chances := make([][Buckets]float64, len(places))
	for offset := range places {
		for b := range min(len(shapes), Buckets) {
			chances[offset][b] = places[offset][b].Chance()
		}
	}
	for k := range vector.SieveWidth {
		best, least := 0, math.Inf(1)
		for offset := range places {
			sum := 0.0
			for b, chance := range chances[offset] {
				sum += pass[b] * chance
			}
			sum *= neighbourPenalty(offsets, offset)
			if sum < least {
				best, least = offset, sum
			}
		}
		sieve.Set(k, best)
		offsets = append(offsets, best)
		for b := range Buckets {
			for c := range places[best][b].all() {
				sieve.Allow(b, k, c)
			}
			pass[b] *= chances[best][b]
			chances[best][b] = 1 // a second look tells nothing new
		}
	}
	total := 0.0
	for _, chance := range pass {
		total += chance
	}
	return Scan{sieve: &sieve, reach: slices.Max(offsets)}, total
}

// fillBuckets returns, for each offset, the bytes that each bucket must allow.
// Past the end of a shape, any byte may follow.
func fillBuckets(shapes []Shape) [][Buckets]ByteSet {
	longest := 1
	for _, shape := range shapes {
		longest = max(longest, len(shape))
	}
	places := make([][Buckets]ByteSet, min(longest, MaxReach))
	for offset := range places {
		for i, shape := range shapes {
			set := &anyByte
			if offset < len(shape) {
				set = &shape[offset]
			}
			places[offset][i%Buckets].AddAll(set)
		}
	}
	return places
}

// Next returns the first position at or after from that the scan cannot rule
// out. That includes the last few of text, where it would have to look at
// bytes that are still to come, and len(text) itself.
func (s *Scan) Next(text []byte, from int) int {
	n := len(text) - s.reach - from
	switch {
	case n <= 0:
		return from
	case s.probe != nil && s.reach == 0:
		return from + s.indexByte(text[from:])
	case s.probe != nil:
		return from + s.probe.Index(text[from:], n)
	}
	return from + s.sieve.Index(text[from:], n)
}

// indexByte is for a string of one byte. That is often near, and a probe takes longer to set up.
func (s *Scan) indexByte(text []byte) int {
	_, c := s.probe.Place(0)
	if i := bytes.IndexByte(text, c); i >= 0 {
		return i
	}
	return len(text)
}

// Buckets returns a bit for each bucket whose shapes may start at position i.
// The scan must come from [ForShapes].
func (s *Scan) Buckets(text []byte, i int) byte {
	if i+s.reach >= len(text) {
		return 1<<Buckets - 1
	}
	return s.sieve.Buckets(text, i)
}
