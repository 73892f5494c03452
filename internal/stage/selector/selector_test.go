package selector

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// Each unit is a word of letters, one for each of its lines, in capitals if it is selected.
// The selector gets them line by line. What the sink sees is spelled in the same way.
func TestSelectorTreatsLinesAndRecordsAlike(t *testing.T) {
	for _, c := range []struct {
		opts        Options
		units, want string
	}{
		{Options{}, "a BC d E", "BCE"},
		{Options{Before: 2}, "ab c de F g H", "cdeFgH"},
		{Options{After: 1}, "A bc d E", "AbcE"},
		{Options{Before: 1, After: 1}, "a b CD e f g H", "bCDegH"},
		{Options{MaxCount: 1, After: 1}, "AB CD E", "ABcd"},
		{Options{Passthru: true, After: math.MaxInt64, MaxCount: 1}, "a B C", "aBc"},
	} {
		var got strings.Builder
		var text blocks.Backlog
		text.Open(nil, 0, '\n', 100)
		out := delivery.New(&text, delivery.NewFeeder(&delivery.Options{Terminator: '\n', Plan: new(logs.Plan)}, nil, nil))
		out.Reset(delivery.Sink{Line: func(line *delivery.Line) error {
			letter := strings.ToLower(string(line.From(0)))
			if line.Selected {
				letter = strings.ToUpper(letter)
			}
			got.WriteString(letter)
			return nil
		}}, "")
		s := New(c.opts, &text, nil, out)
		s.Reset("")
		text.Piece.Data = []byte(strings.Join(strings.Split(strings.ReplaceAll(c.units, " ", ""), ""), "\n") + "\n")

		var (
			end blocks.Position
			err error
		)
		for _, word := range strings.Fields(c.units) {
			deal := s.Pass
			if word < "a" {
				deal = s.Take
			}
			for i := 0; i < len(word) && err == nil; i++ {
				end = blocks.Position{Offset: end.Offset + 2, Line: end.Line + 1}
				err = deal(end, i == len(word)-1)
			}
		}
		if got.String() != c.want || err != nil && !errors.Is(err, ErrFinished) {
			t.Errorf("%+v on %q: %q, %v, want %q", c.opts, c.units, got.String(), err, c.want)
		}
	}
}
