package stamp

import "sync/atomic"

// Assumed notes what the timestamps of some logs have left to the machine that reads them. Any thread may use it.
type Assumed struct {
	Zone      atomic.Bool // whether one had no offset, so that [Options.Zone] may have counted
	LocalZone atomic.Bool // whether one named its zone, which the local zone may have given its meaning
	Year      atomic.Bool // whether one had none, so that the time of the log's last change has counted
}

// note takes a timestamp. A nil Assumed notes nothing.
func (a *Assumed) note(c *civil) {
	if a != nil {
		raise(&a.Zone, !c.zoned)
		raise(&a.LocalZone, !c.zoned && c.zoneName != nil)
		raise(&a.Year, c.year == 0)
	}
}

// raise writes only once, as other cores read the flag.
func raise(flag *atomic.Bool, set bool) {
	if set && !flag.Load() {
		flag.Store(true)
	}
}
