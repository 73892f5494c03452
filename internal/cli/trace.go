package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sgrep/sgrep/internal/explain"
	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/search"
)

// runTrace draws the algorithm that was named, or counts the work of all four.
func runTrace(s *settings, console *console) (status int, err error) {
	if err := checkTraceFlags(s.given); err != nil {
		return statusTrouble, err
	}
	fixed := *s
	fixed.config.Matching.Syntax = search.Fixed
	job, err := resolve(&fixed, console)
	if errors.Is(err, errNothingToSelect) {
		err = errors.New("--trace takes one pattern on one line, and was given 0")
	}
	if err != nil {
		return statusTrouble, err
	}
	operand := job.Sources[0].Info()
	switch {
	case len(job.Patterns) != 1:
		return statusTrouble, fmt.Errorf("--trace takes one pattern on one line, and was given %d", len(job.Patterns))
	case job.Patterns[0] == "":
		return statusTrouble, errors.New("--trace has nothing to compare: the pattern is empty")
	case len(job.Sources) > 1:
		return statusTrouble, fmt.Errorf("--trace takes one input, and was given %d", len(job.Sources))
	case !operand.IsPath && operand.File == nil:
		return statusTrouble, fmt.Errorf("%s: --trace reads a file or standard input, and no URL", operand.Name)
	}

	trace := explain.Trace{
		Page:      newPage(console, job.coloured),
		Sought:    []byte(job.Patterns[0]),
		Algorithm: job.Matching.Algorithm,
		JSON:      s.json(),
		Operand:   operand,
		Decoding:  job.Inputs.Decoding,
	}
	found, err := trace.Run()
	switch failure, unreadable := errors.AsType[*explain.ReadError](err); {
	case unreadable && s.noMessages:
		return statusTrouble, nil
	case unreadable:
		return statusTrouble, errors.New(operand.Name + ": " + fsys.Describe(failure.Cause))
	case err != nil:
		return statusTrouble, err
	case found:
		return statusSelected, nil
	}
	return statusNone, nil
}

// checkTraceFlags refuses all but the flags that a trace obeys or is not touched by,
// so that none is ignored in silence.
func checkTraceFlags(given []*flag) error {
	allowed := []string{
		"trace", "algorithm", "json", "color", "regexp", "file", "fixed-strings", "no-ignore-case",
		"binary", "encoding", "text", "label", "no-messages", "threads", "no-progress", "line-buffered", "no-config",
	}
	for _, f := range given {
		if !slices.Contains(allowed, f.long) {
			bare := flag{short: f.short, long: f.long, letterOnly: f.letterOnly}
			return fmt.Errorf("--trace looks for one exact string in one text, and cannot go with %s", bare.spelling())
		}
	}
	return nil
}
