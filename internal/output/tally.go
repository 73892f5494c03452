package output

import "github.com/sgrep/sgrep/internal/stage"

// A Tally counts what searches have done.
type Tally struct {
	Searches, SearchesWithMatch     int64
	Bytes, Lines, Selected, Matches int64
	Printed                         int64 // bytes of JSON
}

// tallyOf returns the tally of one search, as far as its result tells.
func tallyOf(result stage.Result) Tally {
	return Tally{
		Searches:          1,
		SearchesWithMatch: min(result.Selected, 1),
		Bytes:             result.Bytes,
		Lines:             result.Lines,
		Selected:          result.Selected,
	}
}

// Add adds u to t.
func (t *Tally) Add(u Tally) {
	t.Searches += u.Searches
	t.SearchesWithMatch += u.SearchesWithMatch
	t.Bytes += u.Bytes
	t.Lines += u.Lines
	t.Selected += u.Selected
	t.Matches += u.Matches
	t.Printed += u.Printed
}
