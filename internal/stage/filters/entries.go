package filters

import (
	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/format"
	"github.com/sgrep/sgrep/internal/required"
)

// Entries is for a report on fields. It lets all units pass but those of a header, and warns of the lines
// whose fields cannot be read. It keeps the fields for the report.
type Entries struct{}

// Traits implements [Filter].
func (Entries) Traits() Traits { return Traits{Cost: Last, Needs: logs.Fields, EachLine: true} }

// Required implements [Filter].
func (Entries) Required() required.Query { return required.Query{} }

// NewTester implements [Filter].
func (Entries) NewTester() Tester { return new(entriesTester) }

type entriesTester struct{ faultWarner }

func (t *entriesTester) Test(_ []byte, entry *logs.Entry) Outcome {
	p, err := entry.Parsed()
	if err != nil || p.NoEntry {
		return Outcome{Holds: err != nil} // the report tells of a line that is too long
	}
	entry.Keep()
	return Outcome{Holds: true, Warning: t.warn(p.Fault)}
}

// A faultWarner makes the warnings for lines that could not be read in full.
type faultWarner struct{ warning logs.Warning }

// warn returns nil for no fault.
func (w *faultWarner) warn(fault format.Fault) *logs.Warning {
	if fault == format.NoFault {
		return nil
	}
	w.warning = logs.WarningFor(fault)
	return &w.warning
}
