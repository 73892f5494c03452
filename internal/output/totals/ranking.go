package totals

import (
	"bytes"
	"slices"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/calc"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

// A ranking has the results of the groups in the order of the rows: by time, then by the first number, falling. The
// sorter keeps equal ones in the order of their labels. A value is the marks, the results and the label.
type ranking struct {
	shape  *shape
	steps  *steps // those of the rows, which may be longer than those that were counted
	limit  int64  // if positive, the most rows
	sorter *spool.Sorter
	mixed  []string // the paths of the fields whose units do not go together in some group

	best       bestKeys
	label      []byte // of the last group
	old        bool   // whether that label has an old entry
	key, value []byte
}

// rank returns a ranking that must be closed, also with an error.
func rank(s *shape, records spool.Records, limit int64) (r *ranking, err error) {
	r = &ranking{shape: s, steps: s.steps, limit: limit, sorter: spool.NewSorter(budget.Ranks), best: bestKeys{wanted: limit}}
	if s.steps != nil && s.steps.length == 0 {
		regrouped := spool.NewSorter(budget.Ranks)
		defer regrouped.Close()
		r.steps, err = s.fitSteps(records, regrouped)
		records = regrouped.Each
	}
	if err == nil {
		err = s.eachGroup(records, r.add)
	}
	if err == nil && r.label == nil && s.isOneGroup() {
		g := newGroup(s)
		g.reset(endLabel(nil))
		err = r.add(g)
	}
	return r, err
}

// add takes the groups in the order of their keys, so the first of a label has its oldest entry.
func (r *ranking) add(g *group) error {
	label := g.key[:labelSize(g.key)]
	if !bytes.Equal(label, r.label) {
		r.label = append(r.label[:0], label...)
		r.old = g.marks.old()
	}
	if r.old {
		return nil
	}
	first := g.result(0)
	r.key = first.AppendKey(append(r.key[:0], g.key[len(label):]...))
	if !r.best.admit(r.key) {
		r.noteUnits(0, &first)
		return nil
	}
	r.value = append(r.value[:0], g.marks...)
	for i := range r.shape.plan.Terms {
		result := first
		if i > 0 {
			result = g.result(i)
		}
		r.noteUnits(i, &result)
		r.value = result.Encode(r.value)
	}
	r.value = append(r.value, labelOf(label)...)
	return r.sorter.Add(r.key, r.value)
}

func (r *ranking) noteUnits(term int, result *calc.Result) {
	if path := r.shape.plan.Terms[term].Path; result.MixesUnits() && !slices.Contains(r.mixed, path) {
		r.mixed = append(r.mixed, path)
	}
}

func (r *ranking) close() { r.sorter.Close() }

// bestKeys spares a sorter most of the records that cannot be among its first.
type bestKeys struct {
	wanted int64 // zero for all
	keys   []string
	bound  string // if set, enough keys are at most that
}

// admit reports whether a key may be among the first. Of equal ones, the earlier comes first.
func (b *bestKeys) admit(key []byte) bool {
	const mostKept = 1 << 12
	switch {
	case b.wanted == 0 || b.wanted > mostKept:
		return true
	case b.bound != "" && string(key) >= b.bound:
		return false
	}
	b.keys = append(b.keys, string(key))
	if int64(len(b.keys)) == 2*b.wanted {
		slices.Sort(b.keys)
		b.keys = b.keys[:b.wanted]
		b.bound = b.keys[b.wanted-1]
	}
	return true
}
