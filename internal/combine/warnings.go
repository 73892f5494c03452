package combine

import (
	"hash/maphash"
	"slices"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/partial"
)

// A warner is given the messages of all shards in order, and shows those that one search would have.
type warner struct {
	console  output.Console
	selected bool // whether any shard has selected a line

	// Shards that have parts of one input may have the same warning, for different lines.
	seed  maphash.Seed
	shown map[uint64]bool // the hashes of the latest

	cut cutInput
}

// A cutInput has the warnings that say what no line of an input has, from the shards that have had parts of it.
// One holds unless a part has selected lines and lacks it. A part without any may have had nothing to warn of.
type cutInput struct {
	name          string
	holding, next []output.Message // of the parts so far, and of the present one
	anySelected   bool
}

func newWarner(console output.Console, selected bool) *warner {
	return &warner{console: console, selected: selected, seed: maphash.MakeSeed(), shown: make(map[uint64]bool)}
}

func (w *warner) take(m partial.Message) {
	const mostHeld = 16
	if m.Input != w.cut.name && m.Input != "" && m.Kind != partial.Guess {
		w.endInput()
		w.cut.name = m.Input
	}
	switch m.Kind {
	case partial.PartWarning:
		if len(w.cut.holding)+len(w.cut.next) < mostHeld {
			w.cut.next = append(w.cut.next, m.Message)
		}
	case partial.PartWithLines, partial.PartWithoutLines:
		w.cut.endPart(m.Kind == partial.PartWithLines)
	case partial.Guess:
		if !w.selected {
			w.show(m.Message)
		}
	default:
		w.show(m.Message)
	}
}

func (c *cutInput) endPart(selected bool) {
	in := func(list []output.Message, m output.Message) bool {
		return slices.ContainsFunc(list, func(other output.Message) bool { return other.Err.Error() == m.Err.Error() })
	}
	for _, m := range c.next {
		if !c.anySelected && !in(c.holding, m) {
			c.holding = append(c.holding, m)
		}
	}
	c.holding = slices.DeleteFunc(c.holding, func(m output.Message) bool { return selected && !in(c.next, m) })
	c.anySelected = c.anySelected || selected
	c.next = nil
}

// endInput shows what holds of a cut input. It is also for the end of the last shard.
func (w *warner) endInput() {
	for _, m := range w.cut.holding {
		w.show(m)
	}
	w.cut = cutInput{}
}

func (w *warner) show(m output.Message) {
	const remembered = 1 << 14
	hash := maphash.Comparable(w.seed, [2]string{m.Input, m.Err.Error()})
	if w.shown[hash] {
		return
	}
	if len(w.shown) == remembered {
		clear(w.shown)
	}
	w.shown[hash] = true
	w.console.Report(m)
}
