package filters

import (
	"time"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/required"
)

// A Window lets a unit pass if its time is from Since on and before Until. Either may be zero. With
// neither, all pass, and it only warns of the times that may be wrong.
type Window struct{ Since, Until time.Time }

// Traits implements [Filter].
func (Window) Traits() Traits { return Traits{Cost: ReadsHead, Scope: FirstLine, Needs: logs.Times} }

// Required implements [Filter].
func (Window) Required() required.Query { return required.Query{} }

// NewTester implements [Filter].
func (w Window) NewTester() Tester { return &windowTester{Window: w, open: w.IsOpen()} }

// IsOpen reports whether it has neither a start nor an end.
func (w Window) IsOpen() bool { return w.Since.IsZero() && w.Until.IsZero() }

type windowTester struct {
	Window
	open    bool
	warning logs.Warning
}

func (w *windowTester) Test(_ []byte, entry *logs.Entry) Outcome {
	context := entry.Context()
	t, known := context.Time()
	o := Outcome{Holds: w.open || known && !t.Before(w.Since) && (w.Until.IsZero() || t.Before(w.Until))}
	if doubt := context.Doubt; doubt != nil {
		w.warning = logs.Warning{Cause: logs.DoubtfulTime, Reason: doubt, Line: context.Source, Fatal: doubt.Fatal()}
		o.Warning = &w.warning
	}
	return o
}
