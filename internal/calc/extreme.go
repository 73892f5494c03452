package calc

import (
	"github.com/sgrep/sgrep/internal/logs/quantity"
	"github.com/sgrep/sgrep/internal/wire"
)

// An extreme is the value that is furthest in some direction: -1 for the least, or 1 for the greatest.
type extreme struct{ value Result }

func (e *extreme) take(q *quantity.Quantity, direction int) (allocated int) {
	if !e.value.Known || q.Amount.Compare(e.value.Amount) == direction {
		allocated = q.Amount.Allocated() - e.value.Amount.Allocated()
		e.value.Amount = q.Amount
	}
	e.value.include(q.Kind)
	return allocated
}

func (e *extreme) takeEncoded(data []byte, direction int) (rest []byte) {
	var other Result
	rest = other.Decode(data)
	if other.Known {
		e.take(&other.Quantity, direction)
	}
	return rest
}

// encode does not show which of two equal values, such as 1.0 and 1, has come first.
func (e *extreme) encode(buf []byte) []byte {
	value := e.value
	value.Amount = value.Amount.Trimmed()
	return value.Encode(buf)
}

func (*extreme) check(r *wire.Reader, _ int64) { checkResult(r) }

func (e *extreme) result(*Term, int64) Result { return e.value }

type least struct{ extreme }

func (l *least) add(o *operand) int { return l.take(&o.Quantity, -1) }

func (l *least) merge(data []byte) []byte { return l.takeEncoded(data, -1) }

type greatest struct{ extreme }

func (g *greatest) add(o *operand) int { return g.take(&o.Quantity, 1) }

func (g *greatest) merge(data []byte) []byte { return g.takeEncoded(data, 1) }
