package calc

import (
	"github.com/sgrep/sgrep/internal/logs/quantity"
	"github.com/sgrep/sgrep/internal/wire"
)

// A sum is exact.
type sum struct{ total Result }

func (s *sum) add(o *operand) int {
	before := s.total.Amount.Allocated()
	s.take(&o.Quantity)
	return s.total.Amount.Allocated() - before
}

func (s *sum) take(q *quantity.Quantity) {
	s.total.Amount = s.total.Amount.Add(q.Amount)
	s.total.include(q.Kind)
}

func (s *sum) encode(buf []byte) []byte { return s.total.Encode(buf) }

func (s *sum) merge(data []byte) []byte {
	var other Result
	rest := other.Decode(data)
	if other.Known {
		s.take(&other.Quantity)
	}
	return rest
}

func (*sum) check(r *wire.Reader, _ int64) { checkResult(r) }

func (s *sum) result(*Term, int64) Result { return s.total }
