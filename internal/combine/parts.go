package combine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/sgrep/sgrep/internal/partial"
)

var errEnough = errors.New("no more lines are wanted")

// A part reads the data of one shard's lines from a pile, and sees that it has each of them once.
type part struct {
	shard partial.ID
	place string // of its first line

	next   func() (*line, bool)
	ahead  *line // the first that has not been taken, of any shard; nil after the last
	taken  int64 // the number of the last that has
	ended  bool  // whether that said it was the last
	unread []byte
	data   []byte
	fault  error
}

// eachPart calls f for the lines of each shard, in order. It need not read them all.
func (p *pile) eachPart(ctx context.Context, f func(*part) error) (err error) {
	var failed error // to read the pile
	next, stop := iter.Pull(func(yield func(*line) bool) {
		failed = p.each(func(l *line) error {
			if !yield(l) {
				return errEnough
			}
			return context.Cause(ctx)
		})
	})
	defer stop()
	ahead, _ := next()
	for ahead != nil && err == nil {
		present := part{shard: ahead.Shard, place: ahead.place(), next: next, ahead: ahead}
		err = f(&present)
		present.skip()
		ahead = present.ahead
	}
	return cmp.Or(failed, err)
}

// take goes on to the shard's next line, and reports whether there is one.
func (p *part) take() bool {
	l := p.ahead
	if l == nil || l.Shard != p.shard {
		if !p.ended && p.fault == nil {
			p.fault = fmt.Errorf("its partial result is cut short after its line %d", p.taken)
		}
		return false
	}
	switch {
	case p.fault != nil:
	case l.Number == p.taken || p.ended:
		p.fault = fmt.Errorf("it is there twice, also at %s; give one run of each shard", l.place())
	case l.Number != p.taken+1:
		p.fault = fmt.Errorf("its partial result lacks its line %d", p.taken+1)
	}
	p.taken = l.Number
	p.ended = l.Last
	p.data = append(p.data[:0], l.Data...)
	p.unread = p.data
	p.ahead, _ = p.next()
	return true
}

// Read implements [io.Reader].
func (p *part) Read(buffer []byte) (int, error) {
	for len(p.unread) == 0 && p.fault == nil && p.take() {
		continue
	}
	if p.fault != nil || len(p.unread) == 0 {
		return 0, cmp.Or(p.fault, io.EOF)
	}
	n := copy(buffer, p.unread)
	p.unread = p.unread[n:]
	return n, nil
}

// skip passes over the rest of the lines. Their fault is then known.
func (p *part) skip() {
	for p.take() {
		continue
	}
}

// name returns what messages call the shard.
func (p *part) name() string { return fmt.Sprintf("shard %v at %s", p.shard, p.place) }
