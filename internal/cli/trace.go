package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/sgrep/sgrep/internal/explain"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/search"
)

// runTrace draws the algorithm that was named, or counts the work of all four.
func (s *settings) runTrace(console *console) (status int, err error) {
	if err := s.checkTraceFlags(); err != nil {
		return statusTrouble, err
	}
	s.search.Syntax = search.Fixed
	asJSON := s.json() // resolve drops it if nobody reads the output
	c, err := s.resolve(console)
	if err != nil && !errors.Is(err, errFutile) {
		return statusTrouble, err
	}
	switch texts := s.patterns.texts; {
	case len(texts) != 1:
		return statusTrouble, fmt.Errorf("--trace takes one pattern on one line, and was given %d", len(texts))
	case texts[0] == "":
		return statusTrouble, errors.New("--trace has nothing to compare: the pattern is empty")
	case len(c.Operands) > 1:
		return statusTrouble, fmt.Errorf("--trace takes one input, and was given %d", len(c.Operands))
	case c.Operands[0].Kind == pipeline.URL:
		return statusTrouble, fmt.Errorf("%s: --trace reads a file or standard input, and no URL", c.Operands[0].Label())
	}

	trace := explain.Trace{
		Page:      s.page(console),
		Sought:    []byte(s.patterns.texts[0]),
		Algorithm: s.search.Algorithm,
		JSON:      asJSON,
		Operand:   &c.Operands[0],
		Decoding:  c.DecodingOptions(),
	}
	found, err := trace.Run()
	switch failure, unreadable := errors.AsType[*explain.ReadError](err); {
	case unreadable && s.noMessages:
		return statusTrouble, nil
	case unreadable:
		return statusTrouble, errors.New(trace.Operand.Label() + ": " + describe(failure.Cause))
	case err != nil:
		return statusTrouble, err
	case found:
		return statusSelected, nil
	}
	return statusNone, nil
}

// checkTraceFlags refuses all but the flags that a trace obeys or is not touched by,
// so that none is ignored in silence.
func (s *settings) checkTraceFlags() error {
	allowed := []string{
		"trace", "algorithm", "json", "color", "regexp", "file", "fixed-strings", "no-ignore-case",
		"binary", "encoding", "text", "label", "no-messages", "threads", "no-progress", "line-buffered", "no-config",
	}
	for _, f := range s.given {
		if !slices.Contains(allowed, f.long) {
			bare := flag{short: f.short, long: f.long, letterOnly: f.letterOnly}
			return fmt.Errorf("--trace looks for one exact string in one text, and cannot go with %s", bare.spelling())
		}
	}
	return nil
}
