package stage

import (
	"errors"
	"strings"
	"testing"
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
		{Options{Passthru: true, MaxCount: 1}, "a B C", "aBc"},
	} {
		var got strings.Builder
		r := newRun(newSearcher(t, "", c.opts))
		r.begin(Sink{Line: func(line *Line) error {
			letter := strings.ToLower(string(line.From(0)))
			if line.Selected {
				letter = strings.ToUpper(letter)
			}
			got.WriteString(letter)
			return nil
		}})
		r.text.open(nil, 0, r.spec)
		r.text.piece.data = []byte(strings.Join(strings.Split(strings.ReplaceAll(c.units, " ", ""), ""), "\n") + "\n")

		var (
			end position
			err error
		)
		for _, word := range strings.Fields(c.units) {
			deal := r.selector.pass
			if word < "a" {
				deal = r.selector.take
			}
			for i := 0; i < len(word) && err == nil; i++ {
				end = position{end.offset + 2, end.line + 1}
				err = deal(end, i == len(word)-1)
			}
		}
		if got.String() != c.want || err != nil && !errors.Is(err, errFinished) {
			t.Errorf("%+v on %q: %q, %v, want %q", c.opts, c.units, got.String(), err, c.want)
		}
	}
}
