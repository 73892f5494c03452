package ranges

import (
	"cmp"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/stage/blocks"
)

// A Gap is some lines that need not be searched.
type Gap struct{ From, To blocks.Position }

// Size returns the number of its bytes.
func (g Gap) Size() int64 { return g.To.Offset - g.From.Offset }

// Margins are what a search needs around the lines that may be selected.
type Margins struct {
	Before, After int64 // units of context
	Records       bool
}

// Narrow returns the part of the gap that has neither context nor a part of a record from outside. The file's worker must be
// at the start of a line, and is left as it was.
func (g Gap) Narrow(f *File, m Margins) (Gap, error) {
	lines := g.To.Line - g.From.Line
	if m.Before >= lines || m.After >= lines-m.Before {
		return Gap{}, nil
	}
	above := f.worker.Log.Above()
	defer func(saved logs.Context) { *above = saved }(*above)
	from, to := g.From.Offset, g.To.Offset
	if m.Records || m.After > 0 {
		from = f.edgeBetween(from, to, m.After)
	}
	if m.Records {
		m.Before++ // the one that goes on after the gap
	}
	if m.Before > 0 {
		f.learnt = from
		first, _, ok := f.lookBack(to, m.Before, func(line probe) bool { return line.edge })
		if !ok {
			return Gap{}, f.err
		}
		to = first.offset
	}
	narrow := Gap{From: blocks.Position{Offset: from}, To: blocks.Position{Offset: to}}
	before, _, errBefore := f.counter.Count(f.ctx, f.content, g.From.Offset, from)
	after, _, errAfter := f.counter.Count(f.ctx, f.content, to, g.To.Offset)
	narrow.From.Line = g.From.Line + before
	narrow.To.Line = g.To.Line - after
	return narrow, cmp.Or(f.err, errBefore, errAfter)
}

// Cross prepares a file's reader of entries, which is at the start of the gap, for the line after it.
func (g Gap) Cross(f *File) error {
	f.learnt = g.From.Offset
	f.learntContext = *f.worker.Log.Above()
	f.learntContext.Source *= -1 // this is a line's number, and those within the gap are offsets
	above := f.contextBefore(g.To.Offset)
	if above.Source <= 0 {
		above.Source *= -1
	} else if above.Doubt != nil {
		above.Source = g.To.Line - f.count(above.Source, g.To.Offset) + 1
	}
	*f.worker.Log.Above() = above
	return f.err
}
