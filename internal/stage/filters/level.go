package filters

import (
	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/required"
)

// Level lets a unit pass if its level is this one or worse.
type Level level.Level

// Traits implements [Filter].
func (Level) Traits() Traits { return Traits{Cost: ParsesLine, Scope: FirstLine, Needs: logs.Levels} }

// Required implements [Filter]. A line may have its level from one above, so it need hold nothing.
func (Level) Required() required.Query { return required.Query{} }

// NewTester implements [Filter].
func (l Level) NewTester() Tester { return &levelTester{least: level.Level(l)} }

type levelTester struct {
	least level.Level
	faultWarner
}

func (t *levelTester) Test(_ []byte, entry *logs.Entry) Outcome {
	p, _ := entry.Parsed() // the start of a line that is too long has its level
	if p.NoEntry {
		return Outcome{}
	}
	var o Outcome
	if p.Level <= level.Unstated {
		o.Warning = t.warn(p.Fault)
	}
	o.Holds = entry.Level() >= t.least
	return o
}
