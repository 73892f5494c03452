package cli

import (
	"errors"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/condition"
	"github.com/sgrep/sgrep/internal/logs/format"
	"github.com/sgrep/sgrep/internal/logs/quantity"
)

// fieldAdvice returns the way out of a warning about fields or levels, or nothing.
func fieldAdvice(err error) string {
	const ownFormat = "--log-format or --parse"
	_, noFields := errors.AsType[*logs.NoFieldsError](err)
	_, incomparable := errors.AsType[*condition.IncomparableError](err)
	_, noNumber := errors.AsType[*quantity.NoNumberError](err)
	fault, faulty := errors.AsType[logs.FaultError](err)
	switch {
	case noFields:
		return "; if its format is not one that sgrep knows, give " + ownFormat
	case incomparable:
		return "; write the value in the condition as the log does"
	case noNumber:
		return "; if the number is a part of the value, name it with --parse"
	case errors.Is(err, logs.ErrNoLevels), errors.Is(err, logs.ErrNoStatedLevels):
		return "; if it has them, name their place with --parse, as in '^\\S+ (?<level>\\w+)'"
	case errors.Is(err, logs.ErrNoHeader):
		return "; if it is no table, give " + ownFormat
	case faulty && fault.Fault == format.Unfinished:
		return "; --record joins such lines"
	case faulty:
		return "; a pattern finds it by its text, and --parse by fields of your own"
	}
	return ""
}
