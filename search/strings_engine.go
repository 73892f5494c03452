package search

import (
	"github.com/sgrep/sgrep/internal/sys/vector"
	"github.com/sgrep/sgrep/search/internal/strset"
	"github.com/sgrep/sgrep/search/internal/table"
)

// A kmpEngine carries one integer from piece to piece.
type kmpEngine struct {
	finder *KMP
	state  int
}

func (e *kmpEngine) reset() { e.state = 0 }

func (e *kmpEngine) shrink() {}

func (e *kmpEngine) automaton() table.Automaton { return nil }

func (e *kmpEngine) describe() Engine { return e.finder.describe() }

func (e *kmpEngine) next(text []byte) (int, error) {
	var n int
	e.state, n = e.finder.advance(e.state, text)
	if e.state == len(e.finder.pattern) {
		return n - 1, nil
	}
	return -1, nil
}

// A bufferedEngine serves the algorithms that need an occurrence in one piece
// of memory. It keeps the last few bytes of each piece, and searches them joined
// to the start of the next piece before it searches that piece.
type bufferedEngine struct {
	plan      *stringPlan
	finder    stringFinder
	sweeps    bool   // whether whole lines go through the set's table, and skip nothing
	tail      []byte // the last bytes of the current line
	truncated bool   // whether that line starts before tail
}

func (e *bufferedEngine) reset() {
	e.tail = e.tail[:0]
	e.truncated = false
}

func (e *bufferedEngine) shrink() {}

func (e *bufferedEngine) automaton() table.Automaton {
	if e.sweeps {
		return e.plan.automaton
	}
	return nil
}

func (e *bufferedEngine) describe() Engine {
	d := describeFinder(e.finder)
	if e.sweeps {
		d.Filter = nil
		d.Skip = ""
	}
	if !e.plan.bounds.Unlimited() {
		d.Cost += "; a look at the edges of each occurrence"
	}
	d.Cost += "; about 2m bytes again between two reads"
	return d
}

func (e *bufferedEngine) next(text []byte) (int, error) {
	// In a stretch this long, an occurrence that starts at Margin has its
	// context on both sides.
	reach := e.plan.longest + 2*strset.Margin
	from := 0
	if kept := len(e.tail); kept > 0 {
		e.tail = append(e.tail, text[:min(len(text), reach)]...)
		if e.truncated {
			from = strset.Margin
		}
		if end := e.find(e.tail, from); end >= 0 {
			return max(end-1-kept, 0), nil
		}
		if len(text) <= reach {
			e.keep(e.tail, reach)
			return -1, nil
		}
		from = strset.Margin
	}
	if end := e.find(text, from); end >= 0 {
		return end - 1, nil
	}
	e.keep(text, reach)
	return -1, nil
}

func (e *bufferedEngine) find(text []byte, from int) (end int) {
	_, end = e.finder.Find(strset.Text{Bytes: text, Open: true}, from, &e.plan.bounds, false)
	return end
}

// keep makes the last reach bytes of text the tail, or fewer if their line is shorter.
func (e *bufferedEngine) keep(text []byte, reach int) {
	if len(text) > reach {
		text = text[len(text)-reach:]
		e.truncated = true
	}
	if i := vector.LastIndexByte(text, e.plan.bounds.Terminator); i >= 0 {
		text = text[i+1:]
		e.truncated = false
	}
	e.tail = append(e.tail[:0], text...)
}
