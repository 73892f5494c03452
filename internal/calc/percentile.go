package calc

import (
	"errors"
	"math"
	"math/bits"
	"strconv"
	"strings"

	"github.com/sgrep/sgrep/internal/wire"
)

// A percentile counts the values in buckets, and so is within 1% of the value at a rank. It also keeps the least and the
// greatest value, which it never passes.
type percentile struct {
	least    least
	greatest greatest
	values   int64
	buckets  bucketCounts // empty for one value, as many groups have no more

	// A value in a bucket between these two cannot be the least or the greatest.
	low, high bucket
}

func (p *percentile) add(o *operand) (allocated int) {
	b := bucketOf(o.Amount)
	allocated = p.countIn(1)
	if p.values == 1 {
		p.low = b
		p.high = b
	} else {
		allocated += p.buckets.add(b, 1)
	}
	if p.low < b && b < p.high && o.Kind&^p.least.value.Kind == 0 {
		return allocated
	}
	p.low = min(p.low, b)
	p.high = max(p.high, b)
	return allocated + p.least.add(o) + p.greatest.add(o)
}

// countIn adds to the number of values. If there was only one, that now gets its bucket.
func (p *percentile) countIn(values int64) (allocated int) {
	if p.values == 1 {
		allocated = p.buckets.add(p.low, 1)
	}
	p.values += values
	return allocated
}

func (p *percentile) encode(buf []byte) []byte {
	buf = appendCount(buf, p.values)
	switch p.values {
	case 0:
		return buf
	case 1:
		return p.least.encode(buf)
	}
	return p.buckets.encode(p.greatest.encode(p.least.encode(buf)))
}

func (p *percentile) merge(data []byte) []byte {
	values, data := cutCount(data)
	switch values {
	case 0:
		return data
	case 1:
		var only Result
		data = only.Decode(data)
		p.add(&operand{Quantity: only.Quantity})
		return data
	}
	p.countIn(values)
	data = p.buckets.merge(p.greatest.merge(p.least.merge(data)))
	p.low = bucketOf(p.least.value.Amount)
	p.high = bucketOf(p.greatest.value.Amount)
	return data
}

func (*percentile) check(r *wire.Reader, entries int64) {
	values := r.Count(entries)
	if values > 0 {
		r.Require(checkResult(r))
	}
	if values > 1 {
		r.Require(checkResult(r))
		checkBuckets(r, values)
	}
}

func (p *percentile) result(t *Term, _ int64) Result {
	low, high := p.least.value, p.greatest.value
	switch rank := t.rank.ceiling(p.values); {
	case rank <= 1:
		return low
	case rank == p.values:
		return high
	default:
		near := p.buckets.at(rank).value()
		if near.Compare(high.Amount) > 0 {
			return high
		}
		if near.Compare(low.Amount) > 0 {
			low.Amount = near
		}
		return low
	}
}

// A fraction is at most 1.
type fraction struct{ parts, of uint64 }

// ceiling returns that part of n, rounded up.
func (f fraction) ceiling(n int64) int64 {
	hi, lo := bits.Mul64(uint64(n), f.parts)
	whole, remainder := bits.Div64(hi, lo, f.of)
	return int64(whole + min(remainder, 1))
}

func isPercentile(name string) bool {
	percent, ok := strings.CutPrefix(name, percentileName)
	return ok && strings.Trim(percent, "0123456789.") == ""
}

func parsePercent(text string) (fraction, error) {
	const maxDecimals = 12
	whole, decimals, _ := strings.Cut(text, ".")
	parts, err := strconv.ParseUint(whole+decimals, 10, 64)
	f := fraction{parts: parts, of: 100 * uint64(math.Pow10(min(len(decimals), maxDecimals)))}
	if err != nil || len(decimals) > maxDecimals || f.parts > f.of {
		return f, errors.New("a percentile is from p0 to p100, such as p99.9")
	}
	return f, nil
}
