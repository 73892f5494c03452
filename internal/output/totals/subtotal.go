package totals

import (
	"time"

	"github.com/sgrep/sgrep/internal/calc"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

// A subtotal is what some entries add up to, in memory. One thread at a time uses it.
type subtotal struct {
	shape    *shape
	groups   keySet
	distinct keySet
	states   *calc.States // of each group
	marks    []byte       // likewise
	width    int          // of a group's marks
	seen     fieldSet
}

func newSubtotal(s *shape) *subtotal {
	return &subtotal{shape: s, groups: newKeySet(), distinct: newKeySet(), states: s.plan.NewStates(), width: s.marksSize()}
}

func (p *subtotal) size() int {
	return p.groups.size() + p.distinct.size() + p.states.Size() + len(p.marks)
}

// count counts an entry, and returns the number of its group.
func (p *subtotal) count(key []byte) int {
	group, isNew := p.groups.add(key)
	if isNew {
		p.states.Grow()
		p.marks = append(p.marks, make([]byte, p.width)...)
	}
	return group
}

func (p *subtotal) marksOf(group int) marks { return p.marks[group*p.width:][:p.width] }

func (p *subtotal) mark(group int, t time.Time, timed bool, label []fields.Value) {
	if p.width > 0 {
		p.marksOf(group).note(p.shape.NewSince, t, timed, label)
	}
}

// sort prepares the records. The subtotal must then be cleared.
func (p *subtotal) sort() {
	p.groups.sort()
	p.distinct.sort()
}

// groupRecords is the [spool.Records] of the groups. A value is the number of entries, the marks and the states.
func (p *subtotal) groupRecords(f func(spool.Record) error) error {
	var value []byte
	for i := range p.groups.keys {
		key, group, entries := p.groups.at(i)
		value = appendGroup(value[:0], entries, p.marksOf(group), p.states, group)
		if err := f(spool.Record{Key: key, Value: value}); err != nil {
			return err
		}
	}
	return nil
}

// distinctRecords is those of the distinct values, which are only keys.
func (p *subtotal) distinctRecords(f func(spool.Record) error) error {
	for i := range p.distinct.keys {
		key, _, _ := p.distinct.at(i)
		if err := f(spool.Record{Key: key}); err != nil {
			return err
		}
	}
	return nil
}

func (p *subtotal) clear() {
	p.groups.clear()
	p.distinct.clear()
	p.states.Reset()
	p.marks = p.marks[:0]
}
