package totals

import (
	"math"
	"time"

	"github.com/sgrep/sgrep/internal/calc"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// An entryKeyer adds the first line of each unit to its group.
type entryKeyer struct {
	shape  *shape
	to     *branch
	reader *calc.Reader
	joiner output.FieldJoiner
	key    []byte

	second int64 // of the last entry, as most are in the same
	step   int64 // the start of the step that has it
}

func newEntryKeyer(s *shape, to *branch, logZone *time.Location) *entryKeyer {
	return &entryKeyer{shape: s, to: to, reader: s.plan.NewReader(logZone), joiner: output.FieldJoiner{Terminator: s.format.Terminator}, second: math.MinInt64}
}

func (k *entryKeyer) add(line *delivery.Line) {
	var e calc.Entry
	if !line.Continues && k.read(line, &e) {
		k.addEntry(&e)
	}
}

func (*entryKeyer) join(keyer) {}

func (*entryKeyer) end() {}

// read also has the reader take the entry. It fails for a line that is too long.
func (k *entryKeyer) read(line *delivery.Line, e *calc.Entry) (ok bool) {
	e.Time, e.Timed = line.Time()
	if len(k.shape.plan.Fields) > 0 {
		var err error
		e.Values, err = line.Fields()
		if err != nil {
			k.to.leaveOut()
			return false
		}
	}
	if k.reader.Read(e) {
		k.to.sink.warnOfDoubts(line, k.reader)
	}
	return true
}

// addEntry takes the one that the reader has read last.
func (k *entryKeyer) addEntry(e *calc.Entry) {
	s := k.shape
	if s.steps != nil && !e.Timed {
		return
	}
	label := e.Values[:len(s.by)]
	k.key = k.joiner.Append(k.key[:0], label, maxValue)
	if len(k.key) > maxValue {
		k.to.leaveOut()
		return
	}
	k.key = endLabel(k.key)
	if s.steps != nil {
		k.key = appendStep(k.key, k.stepOf(e.Time))
	}
	p := k.to.ownSubtotal()
	group := p.count(k.key)
	p.mark(group, e.Time, e.Timed, label)
	p.states.Add(group, k.reader)
	p.seen |= fieldsIn(e.Values)
	for i, field := range s.plan.Distinct {
		k.addDistinct(p, i, &e.Values[field])
	}
	k.to.spillIfFull()
}

func (k *entryKeyer) stepOf(t time.Time) int64 {
	if t.Unix() != k.second {
		start, _ := k.shape.steps.bounds(t)
		k.second = t.Unix()
		k.step = start.Unix()
	}
	return k.step
}

// addDistinct leaves the key of the group as it is.
func (k *entryKeyer) addDistinct(p *subtotal, index int, v *fields.Value) {
	if v.Kind == fields.Missing || v.Kind == fields.Bare && string(v.Raw()) == "null" {
		return
	}
	if len(v.Raw()) > maxValue {
		k.to.leaveOut()
		return
	}
	groupSize := len(k.key)
	k.key = v.AppendText(append(k.key, byte(index)))
	p.distinct.add(k.key)
	k.key = k.key[:groupSize]
}

// A fieldSet has a bit for each of a plan's fields.
type fieldSet uint64

const _ fieldSet = 1 << (fields.MaxPaths - 1)

func fieldsIn(values []fields.Value) (set fieldSet) {
	for i := range values {
		if values[i].Kind != fields.Missing {
			set |= 1 << i
		}
	}
	return set
}

func (s fieldSet) has(field int) bool { return s>>field&1 != 0 }
