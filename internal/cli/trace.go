package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/sgrep/sgrep/internal/explain"
	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/search/trace"
)

// runTrace draws the algorithm that was named, or counts the work of all four.
func (s *settings) runTrace(console *console) (status int, err error) {
	if err := s.checkTraceFlags(); err != nil {
		return statusTrouble, err
	}
	s.search.Syntax = search.Fixed
	asJSON := s.format.JSON // resolve drops it if nobody reads the output
	c, err := s.resolve(console)
	if err != nil && !errors.Is(err, errFutile) {
		return statusTrouble, err
	}
	switch texts := s.patterns.texts; {
	case len(texts) != 1:
		return statusTrouble, fmt.Errorf("--trace takes one pattern on one line, and was given %d", len(texts))
	case texts[0] == "":
		return statusTrouble, errors.New("--trace has nothing to compare: the pattern is empty")
	case len(c.roots) > 1:
		return statusTrouble, fmt.Errorf("--trace takes one input, and was given %d", len(c.roots))
	case len(c.remotes) > 0:
		return statusTrouble, fmt.Errorf("%s: --trace reads a file or standard input, and no URL", c.nameOfOperand(c.roots[0]))
	}

	t := tracing{config: c, page: c.page(console), sought: []byte(s.patterns.texts[0]), algorithm: s.search.Algorithm}
	var found bool
	switch {
	case asJSON:
		found, err = t.count(t.page.CountsAsJSON)
	case t.algorithm == search.Auto:
		found, err = t.count(t.page.Counts)
	default:
		found, err = t.draw()
	}
	switch _, unreadable := errors.AsType[readError](err); {
	case unreadable && c.noMessages:
		return statusTrouble, nil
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
		"binary", "encoding", "text", "label", "no-messages", "threads", "no-progress", "line-buffered",
	}
	for _, f := range s.given {
		if !slices.Contains(allowed, f.long) {
			f.arg, f.implied = "", ""
			return fmt.Errorf("--trace looks for one exact string in one text, and cannot go with %s", f.spelling())
		}
	}
	return nil
}

// A tracing is a trace that is ready to run.
type tracing struct {
	*config
	page      explain.Page
	sought    []byte
	algorithm search.Algorithm
}

func (t *tracing) draw() (found bool, err error) {
	const wayOut = "--trace without --algorithm counts the comparisons at any size"
	if len(t.sought) > explain.MaxPattern {
		return false, fmt.Errorf("the pattern is too long to draw: the limit is %d bytes; %s", explain.MaxPattern, wayOut)
	}
	var text []byte
	if err = t.read(func(input io.Reader) (err error) {
		text, err = io.ReadAll(io.LimitReader(input, explain.MaxText+1))
		return err
	}); err != nil {
		return false, err
	}
	if len(text) > explain.MaxText {
		return false, fmt.Errorf("%s: the text is too long to draw: the limit is %d bytes; %s", t.nameOfOperand(t.roots[0]), explain.MaxText, wayOut)
	}
	return t.page.Steps(t.algorithm, t.sought, text), nil
}

// count shows nothing unless the text was read to its end: the sums would be wrong.
func (t *tracing) count(show func([]explain.Row)) (found bool, err error) {
	var (
		rows     []explain.Row
		counters []*trace.Counter
		writers  []io.Writer
	)
	for _, name := range []string{"brute", "kmp", "bm", "rk"} {
		if algorithm := algorithms()[name]; t.algorithm == search.Auto || t.algorithm == algorithm {
			counter := trace.NewCounter(algorithm, t.sought)
			rows, counters, writers = append(rows, explain.Row{Algorithm: name}), append(counters, counter), append(writers, counter)
		}
	}
	if err = t.read(func(input io.Reader) error {
		_, err := io.Copy(io.MultiWriter(writers...), input)
		return err
	}); err != nil {
		return false, err
	}
	for i, counter := range counters {
		rows[i].Count = counter.Count()
	}
	show(rows)
	return rows[0].Occurrences > 0, nil
}
