package templates

import (
	"cmp"
	"slices"
	"sync"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

const maxPasses = 6

// forms yields each form once, in a fixed order.
type forms func(yield func(form []byte, t tally) error) error

// eachTemplate merges forms on so many threads, and calls f for each template.
//
// If there are too many to compare them all with each other, they are compared in groups of neighbours. That is done again
// while it changes a tenth of them, and the neighbours are by turns those that start alike and those that end alike.
func eachTemplate(in forms, threads int, f func(form []byte, t tally) error) error {
	var last *pass
	defer func() { last.close() }()
	idle := newGroups(threads)
	for i := range maxPasses {
		p := &pass{idle: idle, out: spool.NewSorter(budget.SortedForms), reverses: i%2 == 0}
		err := cmp.Or(in(p.add), p.finish())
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

// A pass compares each form with its neighbours, and sorts the results. Each group is filled in order, and then
// merged by a goroutine. The order in which those end does not matter, as tallies add up in any.
type pass struct {
	reverses bool // whether it sorts them by their ends

	idle    chan *group
	filling *group // nil if no form waits
	merging sync.WaitGroup
	groups  int64 // that have been full, and the last one

	mu             sync.Mutex // for what follows
	out            *spool.Sorter
	forms, changed int64
	err            error // of the sorter, which then gets no more
}

func (p *pass) add(form []byte, t tally) error {
	if p.filling == nil {
		p.filling = <-p.idle
		if err := p.failure(); err != nil {
			return err
		}
	}
	p.filling.add(form, t)
	if p.filling.isFull() {
		p.endGroup()
	}
	return nil
}

func (p *pass) endGroup() {
	p.groups++
	g := p.filling
	if g == nil {
		return
	}
	p.filling = nil
	p.merging.Go(func() {
		p.merge(g)
		g.clear()
		p.idle <- g
	})
}

// finish ends the last group, and waits for all.
func (p *pass) finish() error {
	p.endGroup()
	p.merging.Wait()
	return p.failure()
}

func (p *pass) failure() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.err
}

func (p *pass) merge(g *group) {
	changed := g.merger.Merge(g.forms)
	p.mu.Lock()
	defer p.mu.Unlock()
	p.forms += int64(len(g.forms))
	p.changed += int64(changed)
	var key, value []byte
	for i := 0; i < len(g.forms) && p.err == nil; i++ {
		key = p.turn(key, g.forms[i])
		value = g.tallies[i].append(value[:0])
		p.err = p.out.Add(key, value)
	}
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
