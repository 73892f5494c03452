package skip

const (
	// StopCost is what a false candidate costs, in bytes that an automaton
	// could have stepped through instead: a kernel call and a mispredicted
	// branch.
	StopCost = 12

	// patience is the debt at which a scan stands down.
	patience = 16 * StopCost

	// rest is the number of bytes for which it then stays down. Trying again
	// costs one patience, a few percent of stepping through this many.
	rest = 8 << 10
)

// A Pace makes a scan stand down while it stops at false candidates so often
// that the exact matcher is faster alone. The zero value is ready for one pass
// over one text.
type Pace struct {
	debt   int // the cost of the stops, less the bytes that they skipped
	Resume int // the position before which the scan is not to be used
}

// Next is [Scan.Next], and keeps the account. Call it only at or after Resume.
func (p *Pace) Next(s *Scan, text []byte, from int) int {
	to := s.Next(text, from)
	p.debt = max(0, p.debt+StopCost-(to-from))
	if p.debt > patience {
		p.debt, p.Resume = 0, to+rest
	}
	return to
}
