package templates

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/logs/mask"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

const (
	// A group of forms is compared when they take groupSize, each with formOverhead. A merger needs up to 16 times as much.
	groupSize    = budget.ComparedForms / 16
	formOverhead = 16

	maxPasses = 6
)

// forms yields each form once, in a fixed order.
type forms func(yield func(form []byte, t tally) error) error

// eachTemplate merges forms, and calls f for each template.
//
// If there are too many to compare them all with each other, they are compared in groups of neighbours. That is done again
// while it changes a tenth of them, and the neighbours are by turns those that start alike and those that end alike.
func eachTemplate(in forms, f func(form []byte, t tally) error) error {
	var last *pass
	defer func() { last.close() }()
	merger := mask.NewMerger()
	for i := range maxPasses {
		p := &pass{merger: merger, out: spool.NewSorter(budget.SortedForms), reverses: i%2 == 0}
		err := cmp.Or(in(p.add), p.mergeGroup())
		last.close()
		last = p
		if err != nil {
			return err
		}
		in = p.each
		if p.groups == 1 || i > 0 && 10*p.changed < p.forms {
			break
		}
	}
	return in(f)
}

// A pass compares each form with its neighbours, and sorts the results.
type pass struct {
	merger   *mask.Merger
	out      *spool.Sorter
	reverses bool // whether it sorts them by their ends

	group   [][]byte
	tallies []tally
	size    int

	forms, changed, groups int64
}

func (p *pass) add(form []byte, t tally) error {
	p.group = append(p.group, bytes.Clone(form))
	p.tallies = append(p.tallies, t)
	p.size += len(form) + formOverhead
	if p.size < groupSize {
		return nil
	}
	return p.mergeGroup()
}

func (p *pass) mergeGroup() error {
	p.groups++
	p.forms += int64(len(p.group))
	p.changed += int64(p.merger.Merge(p.group))
	var key, value []byte
	for i, form := range p.group {
		key = p.turn(key, form)
		value = p.tallies[i].append(value[:0])
		if err := p.out.Add(key, value); err != nil {
			return err
		}
	}
	p.group = p.group[:0]
	p.tallies = p.tallies[:0]
	p.size = 0
	return nil
}

// turn makes a key of a form, or a form of a key. It overwrites the buffer.
func (p *pass) turn(buffer, text []byte) []byte {
	buffer = append(buffer[:0], text...)
	if p.reverses {
		slices.Reverse(buffer)
	}
	return buffer
}

func (p *pass) each(yield func(form []byte, t tally) error) error {
	var form []byte
	return addUp(p.out, func(key []byte, t tally) error {
		form = p.turn(form, key)
		return yield(form, t)
	})
}

func (p *pass) close() {
	if p != nil {
		p.out.Close()
	}
}
