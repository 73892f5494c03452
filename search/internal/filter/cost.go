package filter

import (
	"slices"

	"github.com/sgrep/sgrep/internal/sys/vector"
	"github.com/sgrep/sgrep/search/internal/skip"
)

// Costs are in bytes that the DFA could have read in the same time.
const (
	lineCost   = 100         // of running the DFA over a line that passes
	maxCost    = 0.25        // for each byte of text: what a sweep of four lanes costs
	rejectCost = 8 * maxCost // a filter estimated above this is dropped: estimates are seldom that wrong
)

// cost estimates the work for each byte of text when filtering with c.
func (c anyOf) cost() float64 {
	cost := 0.0
	for _, shape := range c {
		stops := 1.0
		for _, chance := range placeChances(shape) {
			stops *= chance
		}
		cost += stops*skip.StopCost + shape.Chance()*lineCost
	}
	// Shapes that share a bucket mix, and stop the scan more often.
	sharing := float64((len(c) + skip.Buckets - 1) / skip.Buckets)
	return cost * sharing
}

// placeChances returns the chances of as many of the rarest sets of a shape as
// a scan looks at.
func placeChances(shape skip.Shape) []float64 {
	chances := make([]float64, len(shape))
	for i := range shape {
		chances[i] = shape[i].Chance()
	}
	slices.Sort(chances)
	return chances[:min(len(chances), vector.SieveWidth)]
}

func rarestPart(shape skip.Shape) (start int) {
	for i := 1; i+vector.SieveWidth <= len(shape); i++ {
		if shape[i:i+vector.SieveWidth].Chance() < shape[start:start+vector.SieveWidth].Chance() {
			start = i
		}
	}
	return start
}
