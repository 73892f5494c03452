package explain

import (
	"fmt"
	"io"

	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/search/trace"
)

// A Trace follows the classic algorithms as they look for one string in one text.
type Trace struct {
	Page      Page
	Sought    []byte
	Algorithm search.Algorithm // Auto for all four
	JSON      bool

	Operand  source.Info // of a path, or of an open file
	Decoding decode.Options
}

// Run draws the algorithm that was named, or counts the work of all four. It reports whether
// the string was found.
func (t *Trace) Run() (found bool, err error) {
	switch {
	case t.JSON:
		return t.count(writeCountsAsJSON)
	case t.Algorithm == search.Auto:
		return t.count(writeCounts)
	}
	return t.draw()
}

// A NamedAlgorithm is an algorithm, and what users call it.
type NamedAlgorithm struct {
	Name      string
	Algorithm search.Algorithm
}

// Algorithms returns the four, in the order of the table of counts.
func Algorithms() []NamedAlgorithm {
	return []NamedAlgorithm{{"brute", search.UseBruteForce}, {"kmp", search.UseKMP}, {"bm", search.UseBoyerMoore}, {"rk", search.UseRabinKarp}}
}

func (t *Trace) draw() (found bool, err error) {
	const wayOut = "--trace without --algorithm counts the comparisons at any size"
	if len(t.Sought) > MaxPattern {
		return false, fmt.Errorf("the pattern is too long to draw: the limit is %d bytes; %s", MaxPattern, wayOut)
	}
	var text []byte
	err = t.read(func(r io.Reader) (err error) {
		text, err = io.ReadAll(io.LimitReader(r, MaxText+1))
		return err
	})
	if err != nil {
		return false, err
	}
	if len(text) > MaxText {
		return false, fmt.Errorf("%s: the text is too long to draw: the limit is %d bytes; %s", t.Operand.Name, MaxText, wayOut)
	}
	return drawSteps(t.Page, t.Algorithm, t.Sought, text), nil
}

// count shows nothing unless the text was read to its end: the sums would be wrong.
func (t *Trace) count(show func(Page, []Row)) (found bool, err error) {
	var (
		rows     []Row
		counters []*trace.Counter
		writers  []io.Writer
	)
	for _, named := range Algorithms() {
		if t.Algorithm == search.Auto || t.Algorithm == named.Algorithm {
			counter := trace.NewCounter(named.Algorithm, t.Sought)
			rows = append(rows, Row{Algorithm: named.Name})
			counters = append(counters, counter)
			writers = append(writers, counter)
		}
	}
	err = t.read(func(r io.Reader) error {
		_, err := io.Copy(io.MultiWriter(writers...), r)
		return err
	})
	if err != nil {
		return false, err
	}
	for i, counter := range counters {
		rows[i].Count = counter.Count()
	}
	show(t.Page, rows)
	return rows[0].Occurrences > 0, nil
}
