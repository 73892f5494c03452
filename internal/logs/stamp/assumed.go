package stamp

import "sync/atomic"

// Assumed notes what the timestamps of some logs have left to the machine that reads them. Any thread may use it.
type Assumed struct {
	Zone      atomic.Bool // whether one had no offset, so that [Options.Zone] may have counted
	LocalZone atomic.Bool // whether one named its zone, which the local zone may have given its meaning
}

// note takes a timestamp. A nil Assumed notes nothing.
func (a *Assumed) note(c *civil) {
	if a == nil || c.zoned {
		return
	}
	if !a.Zone.Load() { // a store would take the memory from the other cores
		a.Zone.Store(true)
	}
	if c.zoneName != nil && !a.LocalZone.Load() {
		a.LocalZone.Store(true)
	}
}
