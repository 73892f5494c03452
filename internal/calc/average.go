package calc

import "github.com/sgrep/sgrep/internal/wire"

// An average is that of the entries that have a value.
type average struct {
	sum    sum
	values countIf
}

func (a *average) add(o *operand) int { return a.sum.add(o) + a.values.add(o) }

func (a *average) encode(buf []byte) []byte { return a.values.encode(a.sum.encode(buf)) }

func (a *average) merge(data []byte) []byte { return a.values.merge(a.sum.merge(data)) }

func (*average) check(r *wire.Reader, entries int64) {
	known := checkResult(r)
	r.Require(known == (r.Count(entries) > 0))
}

func (a *average) result(*Term, int64) Result {
	r := a.sum.total
	if r.Known {
		r.Amount = r.Amount.Div(uint64(a.values.n))
	}
	return r
}
