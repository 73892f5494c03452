package stamp

import (
	"slices"
	"time"
)

// Peek is [Reader.Read] for the start of a line whose rest is still to come. It learns
// nothing, and reports whether the answer is settled: the rest cannot change it.
func (r *Reader) Peek(head []byte) (_ time.Time, stamped, settled bool) {
	trial := *r
	trial.candidates = slices.Clone(r.candidates)
	t, stamped, err := trial.Read(head)
	return t, stamped, err == nil && len(head) >= Reach(head)
}
