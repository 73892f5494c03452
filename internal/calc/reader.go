package calc

import (
	"bytes"
	"errors"
	"time"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/quantity"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/stage/filters"
)

// maxNumber is the longest value that is read as a number, and maxQuoted how much of one a warning has.
const (
	maxNumber = 1 << 10
	maxQuoted = 160
)

// An Entry is what the terms are told of an entry of a log.
type Entry struct {
	Values []fields.Value // at [Plan.Fields]
	Time   time.Time
	Timed  bool // whether that is known
}

// A Reader makes the operands of one entry after another, on one thread.
type Reader struct {
	operands []operand
}

// An operand is what some statistics take of an entry.
type operand struct {
	quantity.Quantity
	counts bool // whether the entry has a quantity, or meets the condition

	operandSpec
	numbers  quantity.Reader
	times    *stamp.ValueReader // if times are taken too
	tester   *filters.ValueTester
	buffer   []byte
	noNumber quantity.NoNumberError
	doubt    error
}

// NewReader takes the zone of the times that name none.
func (p *Plan) NewReader(zone *time.Location) *Reader {
	r := &Reader{operands: make([]operand, len(p.operands))}
	for i, spec := range p.operands {
		o := operand{operandSpec: spec, numbers: quantity.NewReader(spec.term.Path)}
		switch spec.term.function.takes {
		case aCondition:
			o.tester = spec.term.condition.NewValueTester(zone)
		case aNumberOrTime:
			o.times = stamp.NewValueReader(zone)
		default:
		}
		r.operands[i] = o
	}
	return r
}

// Read reports whether there is any doubt about a value: see [Reader.Doubts].
func (r *Reader) Read(e *Entry) (doubtful bool) {
	for i := range r.operands {
		o := &r.operands[i]
		switch {
		case o.field == none:
			o.Quantity = timeQuantity(e.Time)
			o.counts = e.Timed
		case o.tester != nil:
			o.counts, o.doubt = o.tester.Test(&e.Values[o.field], e.Time)
		default:
			o.readNumber(&e.Values[o.field])
		}
		doubtful = doubtful || o.doubt != nil
	}
	return doubtful
}

func (o *operand) readNumber(v *fields.Value) {
	text := v.Raw()
	if len(text) > maxNumber {
		o.leaveOut(text)
		return
	}
	text = v.Text(&o.buffer)
	o.doubt = nil
	o.Quantity, o.counts = o.numbers.Read(text)
	if !o.counts && !quantity.IsNothing(text) && !o.readTime(text) {
		o.leaveOut(text)
	}
}

func (o *operand) readTime(text []byte) (ok bool) {
	if o.times == nil {
		return false
	}
	t, ok := o.times.Read(text)
	o.Quantity = timeQuantity(t)
	o.counts = ok
	return ok
}

func (o *operand) leaveOut(text []byte) {
	o.counts = false
	o.noNumber = quantity.NoNumberError{Field: o.term.Path, Value: append(o.noNumber.Value[:0], text[:min(len(text), maxQuoted)]...)}
	o.doubt = &o.noNumber
}

// A Doubt tells why a value was left out, or may have been misread. It is valid until the next entry.
type Doubt struct {
	// Cause stands for the field, and whether it is read for a number or for a condition. It is less than [Plan.Causes].
	Cause int

	reason error
}

// Causes returns how many there can be.
func (p *Plan) Causes() int { return 2 * len(p.Fields) }

// Doubts yields those about the last entry.
func (r *Reader) Doubts(yield func(Doubt) bool) {
	for i := range r.operands {
		o := &r.operands[i]
		d := Doubt{Cause: 2 * o.field, reason: o.doubt}
		if o.tester != nil {
			d.Cause++
		}
		if o.doubt != nil && !yield(d) {
			return
		}
	}
}

// Reason returns an error that a later entry does not change.
func (d Doubt) Reason() error {
	if e, ok := errors.AsType[*quantity.NoNumberError](d.reason); ok {
		return &quantity.NoNumberError{Field: e.Field, Value: bytes.Clone(e.Value)}
	}
	return (&logs.Warning{Reason: d.reason}).Clone().Reason
}
