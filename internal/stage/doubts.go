package stage

import (
	"fmt"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/logs/stamp"
)

// A doubter tells the sink of the first doubt about an input's times. A doubt about one line
// counts only if its time decides whether a unit is selected.
type doubter struct {
	timestamps *stamp.Reader // nil if they are not read
	out        *delivery
	told       atomic.Bool // scanners read it from any thread
}

// matters reports whether a doubt would be told, or end the search.
func (d *doubter) matters(doubt *stamp.Doubt) bool {
	return doubt != nil && (doubt.Fatal() || !d.told.Load())
}

// aboutLine is for the time of a unit that the patterns select.
func (d *doubter) aboutLine(t lineTime) error {
	if !d.matters(t.doubt) {
		return nil
	}
	line := t.source + d.out.skipped()
	if t.doubt.Fatal() {
		return &StampError{fmt.Errorf("line %d: %w", line, t.doubt)}
	}
	return d.tell(line, t.doubt)
}

// aboutInput is for when the format of the timestamps has been learnt, or the search ends.
func (d *doubter) aboutInput() error {
	if d.timestamps == nil || d.told.Load() {
		return nil
	}
	doubt, line := d.timestamps.Doubt()
	if doubt == nil {
		return nil
	}
	return d.tell(line, doubt)
}

func (d *doubter) tell(line int64, doubt *stamp.Doubt) error {
	d.told.Store(true)
	if err := d.out.catchUp(); err != nil || d.out.sink.Warn == nil {
		return err
	}
	return d.out.sink.Warn(line, doubt)
}
