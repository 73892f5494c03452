package skip

const (
	// StopCost is what a false candidate costs, in bytes that an automaton
	// could have stepped through instead: a kernel call and a mispredicted
	// branch.
	StopCost = 12

	// maxDebt is the debt above which a scan is switched off.
	maxDebt = 16 * StopCost

	// pauseBytes is the number of bytes for which it then stays off. Trying again
	// costs maxDebt, a few percent of stepping through this many.
	pauseBytes = 8 << 10
)

// A Throttle switches a scan off while it stops at false candidates so often
// that the exact matcher is faster alone. The zero value is ready for one pass
// over one text.
type Throttle struct {
	debt   int // the cost of the stops, less the bytes that they skipped
	Resume int // the position before which the scan is not to be used
}

// Next is [Scan.Next], and updates the debt. Call it only at or after Resume.
func (p *Throttle) Next(s *Scan, text []byte, from int) int {
	to := s.Next(text, from)
	p.debt = max(0, p.debt+StopCost-(to-from))
	if p.debt > maxDebt {
		p.debt = 0
		p.Resume = to + pauseBytes
	}
	return to
}
