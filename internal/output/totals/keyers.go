package totals

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/sys/spool"
	"github.com/sgrep/sgrep/search"
)

// A fieldsKeyer counts a line by its fields. They are joined as they are printed, since rows
// of the same count are in the order of those bytes.
type fieldsKeyer struct {
	joiner output.FieldJoiner
	key    []byte
}

func (k *fieldsKeyer) addKeys(line *delivery.Line, to *branch) {
	values, err := line.Fields()
	if err == nil && output.LacksFields(line, values) {
		return
	}
	k.key = k.joiner.Append(k.key[:0], values, maxValue)
	if err != nil || len(k.key) > maxValue {
		to.leaveOut()
		return
	}
	to.add(k.key)
}

// A matchKeyer counts each match, or its replacement.
type matchKeyer struct {
	format *output.Format
	key    []byte

	line     *delivery.Line
	to       *branch
	addMatch func(search.Span) bool // made once, as a closure for each line would be allocated
}

func newMatchKeyer(f *output.Format) *matchKeyer {
	k := &matchKeyer{format: f}
	k.addMatch = k.add
	return k
}

func (k *matchKeyer) addKeys(line *delivery.Line, to *branch) {
	k.line = line
	k.to = to
	line.Spans()(k.addMatch)
}

func (k *matchKeyer) add(match search.Span) bool {
	k.key = k.format.Replace.Append(k.key[:0], k.line, match, maxValue+1)
	switch {
	case len(k.key) > maxValue:
		k.to.leaveOut()
	case k.format.Replace == nil:
		k.to.add(k.key)
	default: // a row is one line, so a replacement of several lines is several values
		for value := range bytes.SplitSeq(k.key, []byte{k.format.Terminator}) {
			k.to.add(value)
		}
	}
	return true
}

// A stepKeyer counts a line or record by the start of its step. Most are in the same second as
// the one before.
type stepKeyer struct {
	steps  steps
	second int64
	key    spool.TimeKey
}

func (k *stepKeyer) addKeys(line *delivery.Line, to *branch) {
	t, known := line.Time()
	if !known || line.Continues {
		return
	}
	if t.Unix() != k.second || k.key == (spool.TimeKey{}) {
		start, _ := k.steps.bounds(t)
		k.second = t.Unix()
		k.key = spool.KeyOf(start)
	}
	to.add(k.key[:])
}
