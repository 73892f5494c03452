package totals

import (
	"math/bits"

	"github.com/sgrep/sgrep/internal/calc"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

// A recordKeyer adds each record once. A field has its value from the first of the record's lines that has
// it, so a record waits until it has all fields, or the next starts. It may go on in the next batch.
type recordKeyer struct {
	*entryKeyer
	started bool   // whether a record has, since the keyer was joined to another
	early   record // what the lines before that had
	open    record // the one that waits, if any
}

// A record has copies of the values that some lines had.
type record struct {
	calc.Entry
	waits bool
	texts [][]byte // of the values
}

func (k *recordKeyer) add(line *delivery.Line) {
	if !line.Continues {
		k.end()
		k.started = true
	}
	var e calc.Entry
	switch {
	case line.Continues && k.started && !k.open.waits, !k.read(line, &e):
	case line.Continues && !k.started:
		k.early.take(&e)
	case !line.Continues && isComplete(&e):
		k.addEntry(&e)
	default:
		k.fill(&e)
	}
}

func isComplete(e *calc.Entry) bool {
	return bits.OnesCount64(uint64(fieldsIn(e.Values))) == len(e.Values)
}

func (k *recordKeyer) fill(e *calc.Entry) {
	k.open.take(e)
	if isComplete(&k.open.Entry) {
		k.end()
	}
}

func (k *recordKeyer) join(next keyer) {
	later := next.(*recordKeyer)
	if later.early.waits && k.open.waits {
		k.fill(&later.early.Entry)
	}
	if later.started {
		k.end()
		k.open, later.open = later.open, k.open
		k.started = true
	}
	later.early.waits = false
	later.started = false
}

func (k *recordKeyer) end() {
	if k.open.waits {
		k.open.waits = false
		k.reader.Read(&k.open.Entry) // any doubts were told of its lines
		k.addEntry(&k.open.Entry)
	}
}

// take copies the values that the record lacks. It cuts one that is too long to be counted anyway.
func (r *record) take(e *calc.Entry) {
	if r.texts == nil {
		r.texts = make([][]byte, len(e.Values))
		r.Values = make([]fields.Value, len(e.Values))
	}
	if !r.waits {
		r.waits = true
		r.Time = e.Time
		r.Timed = e.Timed
		clear(r.Values)
	}
	for i := range e.Values {
		if v := &e.Values[i]; r.Values[i].Kind == fields.Missing && v.Kind != fields.Missing {
			r.copyValue(i, v)
		}
	}
}

func (r *record) copyValue(i int, v *fields.Value) {
	var buffer []byte
	if len(v.Raw()) <= maxValue {
		r.texts[i] = v.AppendText(r.texts[i][:0])
	} else {
		text := v.Start(&buffer, maxValue+1)
		r.texts[i] = append(r.texts[i][:0], text[:min(len(text), maxValue+1)]...)
		longbuf.Free(buffer)
	}
	r.Values[i] = fields.Plain(v.Kind, r.texts[i])
}
