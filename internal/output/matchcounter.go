package output

import (
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// A MatchCounter counts the matches in selected lines. A selected line or record that has
// no match to show counts as one. The counters of neighbouring batches can be merged.
type MatchCounter struct {
	matches  int64
	lines    int64 // as a dialect counts them
	markup   int64 // that has been printed with those
	credited bool  // whether the last unit has been counted without a match
	sawUnit  bool  // whether a unit has started since the counter was reset
	early    bool  // whether there was a match before that, in a record that started earlier
}

// Count takes the next line.
func (c *MatchCounter) Count(line *delivery.Line) {
	if !line.Selected {
		return
	}
	if !line.Continues {
		c.matches++
		c.credited = true
		c.sawUnit = true
	}
	var spans int64
	for range line.Matches() {
		spans++
	}
	if spans > 0 {
		c.matches += spans
		c.takeCreditBack()
	}
}

// countAs is Count by the rules of a format's dialect, if it has one.
func (c *MatchCounter) countAs(f *Format, line *delivery.Line) {
	if f.Dialect == nil {
		c.Count(line)
		return
	}
	matches, lines := f.Dialect.Count(line, f)
	c.matches += matches
	c.lines += lines
}

// takeCreditBack is called when the last unit turns out to have a match.
func (c *MatchCounter) takeCreditBack() {
	if c.credited {
		c.matches--
	}
	c.credited = false
	c.early = c.early || !c.sawUnit
}

// Merge adds the counter of the lines that follow, and resets that.
func (c *MatchCounter) Merge(next *MatchCounter) {
	c.matches += next.matches
	c.lines += next.lines
	c.markup += next.markup
	if next.early {
		c.takeCreditBack()
	}
	if next.sawUnit {
		c.credited = next.credited
	}
	*next = MatchCounter{}
}

// TakeTally returns the tally of a search whose matches have been counted, and resets the counter.
func (c *MatchCounter) TakeTally(result stage.Result) Tally {
	counted := *c
	*c = MatchCounter{}
	return Tally{
		Searches:          1,
		SearchesWithMatch: min(result.Selected, 1),
		Bytes:             result.Bytes,
		Lines:             result.Lines,
		Selected:          result.Selected,
		Matches:           counted.matches,
		CountedLines:      counted.lines,
		Markup:            counted.markup,
	}
}
