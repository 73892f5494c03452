package search

import (
	"github.com/sgrep/sgrep/search/internal/strset"
	"github.com/sgrep/sgrep/search/internal/table"
)

// A lineSetEngine looks each whole line up in a hash table.
type lineSetEngine struct {
	set     *strset.Hashed
	bounds  *strset.Bounds
	partial []byte // the line that spans pieces, cut where it is too long to be in the set
	afterCR bool   // whether the last line has ended with one, as a break
}

func (e *lineSetEngine) reset() {
	e.partial = e.partial[:0]
	e.afterCR = false
}

func (e *lineSetEngine) shrink() {}

func (e *lineSetEngine) automaton() table.Automaton { return nil }

func (e *lineSetEngine) describe() Engine {
	return Engine{Name: hashTableName, Reason: "each string must be a whole line", Cost: "O(n), however many strings there are"}
}

func (e *lineSetEngine) next(text []byte) (int, error) {
	for pos := 0; pos < len(text); pos++ {
		length := e.bounds.IndexOfEdge(text[pos:])
		if length < 0 {
			e.keep(text[pos:])
			break
		}
		line := text[pos : pos+length]
		if len(e.partial) > 0 {
			e.keep(line)
			line = e.partial
			e.reset()
		}
		pos += length
		withinCRLF := e.afterCR && len(line) == 0 && text[pos] == '\n'
		e.afterCR = text[pos] == '\r'
		if !withinCRLF && e.set.Has(e.bounds.Trim(line)) {
			return pos, nil
		}
	}
	return -1, nil
}

func (e *lineSetEngine) keep(part []byte) {
	limit := e.set.Longest() + 2 // with a CR, and one more
	e.partial = append(e.partial, part[:min(len(part), limit-len(e.partial))]...)
}
