package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/logs/condition"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/internal/stage/filters"
)

// withFlags words an error about options in terms of their flags. It returns any other as it is.
func withFlags(err error) error {
	if e, ok := errors.AsType[*conflict.Error](err); ok {
		return fmt.Errorf("%s cannot go with %s: %s%s", flagsOf(e.Option), flagsOf(e.Other), e.Property.Reason(), conflictAdvice(e))
	}
	if e, ok := errors.AsType[*pipeline.OptionError](err); ok {
		return fmt.Errorf("%s: %w", flagsOf(e.Option), e.Err)
	}
	return err
}

// blame ties an error to the flag whose value has turned out to be bad, so that a default's line is named.
func (s *settings) blame(long, value string, err error) error {
	for _, given := range slices.Backward(s.applied) {
		if err != nil && given.flag.long == long && given.value == value {
			return &settingError{given, err}
		}
	}
	return err
}

// blameCondition does that for an error about a condition, which only the start of the search finds.
func (s *settings) blameCondition(err error) error {
	if e, ok := errors.AsType[*filters.ConditionError](err); ok {
		return s.blame("where", e.Text, blamePattern("where", err))
	}
	return err
}

// blamePattern words an error about the pattern in a flag's condition. It returns any other as it is.
func blamePattern(long string, err error) error {
	e, ok := errors.AsType[*filters.ConditionError](err)
	if !ok {
		return err
	}
	asked, _ := condition.Parse(e.Text) // as the flag has done
	pattern := patternList{texts: []string{string(asked.Value)}}
	return fmt.Errorf("invalid argument '%s' for '--%s': %w", e.Text, long, pattern.locate(e.Err))
}

// flagsOf spells an option. One that is a flag has its long name, perhaps with a value or
// joined to another by "and".
func flagsOf(option conflict.Option) string {
	flags, parts := allFlags(), strings.Split(string(option), " and ")
	for i, part := range parts {
		name, _, _ := strings.Cut(part, "=")
		switch at := slices.IndexFunc(flags, func(f flag) bool { return f.long == name }); {
		case at < 0:
		case flags[at].short != 0:
			parts[i] = fmt.Sprintf("-%c (--%s)", flags[at].short, part)
		default:
			parts[i] = "--" + part
		}
	}
	return strings.Join(parts, " and ")
}

// conflictAdvice returns the way out of a conflict, or nothing.
func conflictAdvice(e *conflict.Error) string {
	switch {
	case e.Property == conflict.Matches && e.Option != "patch":
		return "; give --fields, or a pattern such as '.*' for whole lines"
	case e.Property == conflict.MatchesWithinLines && e.Option == "top":
		return "; give --fields"
	case e.Property == conflict.OwnWaits:
		return "; give --timeout"
	case e.Property == conflict.FixedInputs && strings.Contains(string(e.Other), "="):
		return "; give a date too"
	}
	return ""
}
