package templates

import (
	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/logs/mask"
)

const (
	// A group of forms is compared when they take groupSize, each with formOverhead. A merger needs up to 16 times as much.
	groupSize    = budget.ComparedForms / 16
	formOverhead = 16
)

// A group is forms that are compared with each other. One thread has it at a time.
type group struct {
	merger  *mask.Merger
	forms   [][]byte
	tallies []tally
	text    []byte // of the forms, until they are merged
}

// newGroups returns a channel that has so many empty ones, and room for them all.
func newGroups(n int) chan *group {
	groups := make(chan *group, n)
	for range n {
		groups <- &group{merger: mask.NewMerger()}
	}
	return groups
}

func (g *group) add(form []byte, t tally) {
	start := len(g.text)
	g.text = append(g.text, form...)
	g.forms = append(g.forms, g.text[start:])
	g.tallies = append(g.tallies, t)
}

func (g *group) isFull() bool { return len(g.text)+formOverhead*len(g.forms) >= groupSize }

func (g *group) clear() {
	g.forms = g.forms[:0]
	g.tallies = g.tallies[:0]
	g.text = g.text[:0]
}
