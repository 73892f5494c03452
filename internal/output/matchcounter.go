package output

import "github.com/sgrep/sgrep/internal/stage"

// A matchCounter counts the matches in selected lines. A selected line or record that has
// no match to show counts as one. The counters of neighbouring batches can be merged.
type matchCounter struct {
	matches  int64
	credited bool // whether the last unit has been counted without a match
	sawUnit  bool // whether a unit has started since the counter was reset
	early    bool // whether there was a match before that, in a record that started earlier
}

func (c *matchCounter) count(line *stage.Line) {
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

// takeCreditBack is called when the last unit turns out to have a match.
func (c *matchCounter) takeCreditBack() {
	if c.credited {
		c.matches--
	}
	c.credited = false
	c.early = c.early || !c.sawUnit
}

// merge adds the counter of the lines that follow, and resets that.
func (c *matchCounter) merge(next *matchCounter) {
	c.matches += next.matches
	if next.early {
		c.takeCreditBack()
	}
	if next.sawUnit {
		c.credited = next.credited
	}
	*next = matchCounter{}
}
