package calc

import (
	"math"
	"math/bits"
	"time"

	"github.com/sgrep/sgrep/internal/decimal"
	"github.com/sgrep/sgrep/internal/logs/quantity"
	"github.com/sgrep/sgrep/internal/output/table"
)

// A Result is what a term has come to for one group. Its Kind has those of all the values.
type Result struct {
	quantity.Quantity
	Known bool // false if the group has no value for it
}

func countResult(n int64) Result {
	return Result{Quantity: quantity.Quantity{Amount: decimal.Of(n)}, Known: true}
}

// MixesUnits reports whether the values were of kinds that do not go together. A plain number among sizes is bytes.
func (r *Result) MixesUnits() bool {
	return bits.OnesCount8(uint8(r.Kind)) > 1 && r.Kind != quantity.Plain|quantity.Size
}

// AppendKey appends bytes that sort the largest result first, and one that is not known last.
func (r *Result) AppendKey(key []byte) []byte {
	if !r.Known {
		return append(key, math.MaxUint8)
	}
	start := len(key)
	key = r.Amount.AppendKey(key)
	decimal.Invert(key[start:])
	return key
}

// Encode appends the result.
func (r *Result) Encode(buf []byte) []byte {
	if !r.Known {
		return append(buf, 0)
	}
	return r.Amount.Encode(append(buf, byte(r.Kind<<1|1)))
}

// Decode reads such a result from the start of some data.
func (r *Result) Decode(data []byte) (rest []byte) {
	*r = Result{Known: data[0]&1 != 0}
	r.Kind = quantity.Kind(data[0] >> 1)
	if !r.Known {
		return data[1:]
	}
	r.Amount, rest = decimal.Decode(data[1:])
	return rest
}

// include notes a value's kind.
func (r *Result) include(kind quantity.Kind) {
	r.Kind |= kind
	r.Known = true
}

// A Column makes the cells of a term.
type Column struct {
	term     *Term
	timeUnit time.Duration
	zone     *time.Location
	digits   []byte
}

// NewColumn takes the zone in which times are shown.
func (t *Term) NewColumn(zone *time.Location) Column {
	return Column{term: t, timeUnit: quantity.NewReader(t.Path).TimeUnit, zone: zone}
}

// Cell returns one that is valid until the next.
func (c *Column) Cell(r *Result) table.Cell {
	switch {
	case !r.Known:
		return table.Cell{}
	case r.Kind == quantity.Time:
		return table.Cell{Kind: table.Instant, Time: timeOf(r.Amount).In(c.zone)}
	}
	cell := table.QuantityCell(c.digits, quantity.Quantity{Amount: r.Amount, Kind: r.Kind}, c.timeUnit)
	c.digits = cell.Text
	if c.term.function.name == shareName {
		cell.Unit = table.Share
	}
	return cell
}

const nanoDigits = 9

func timeQuantity(t time.Time) quantity.Quantity {
	fraction := decimal.Of(int64(t.Nanosecond())).Shift(-nanoDigits)
	return quantity.Quantity{Amount: decimal.Of(t.Unix()).Add(fraction), Kind: quantity.Time}
}

func timeOf(seconds decimal.Number) time.Time {
	near := int64(seconds.Float())
	return time.Unix(near, int64(seconds.Add(decimal.Of(-near)).Shift(nanoDigits).Float()))
}
