// Package related has the parts of a search for the entries that share a field's value with a selected one.
//
//	first pass:   the search as it was asked for ─ [Values], as its report
//	second pass:  every entry ─ [Set.Filter] ─ the report that was asked for
//
// Values are compared as text, so the number 17 in one log is related to the string "17" in another.
package related

import (
	"fmt"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/quantity"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// Values is the report that puts the selected entries' values into a set.
type Values struct{ Set *Set }

// Needs implements [output.Report].
func (v Values) Needs(*output.Options) output.Needs {
	return output.Needs{Detail: output.SelectedParts, Fields: []string{v.Set.path}}
}

// Start implements [output.Report].
func (v Values) Start(_ *output.Options, console output.Console) output.Collector {
	c := &collector{set: v.Set}
	newSink := func(w *output.Writer, _ *output.Options) output.Sink {
		return &sink{set: v.Set, out: w, selected: &c.selected}
	}
	c.Direct = output.Direct{Console: console, Sinks: newSink}
	return c
}

type collector struct {
	output.Direct
	set      *Set
	selected atomic.Bool // whether any line was
}

func (c *collector) Finish(output.Tally) error {
	err := c.set.finish()
	if err == nil && c.selected.Load() && c.set.Empty() {
		const text = "lines were selected, but none has a value for %q, so nothing is related; if it is on another line of the entry, give --record"
		c.Report(output.Message{Err: fmt.Errorf(text, c.set.path)})
	}
	return err
}

type sink struct {
	set      *Set
	out      *output.Writer
	selected *atomic.Bool // the collector's
	name     string
	leftOut  atomic.Bool // whether a value of the present input was
}

func (s *sink) Begin(in *input.Input) { s.name = in.Name }

func (s *sink) Lines() stage.Sink {
	return stage.Sink{
		Line:   (&branch{sink: s}).Line,
		Branch: func(func() error) stage.Branch { return &branch{sink: s} },
	}
}

func (s *sink) End(result stage.Result) output.Tally {
	if result.Selected > 0 {
		s.selected.Store(true)
	}
	if s.leftOut.Swap(false) {
		s.out.Report(output.Message{Input: s.name, Err: errLongValue, Failure: true})
	}
	return output.Tally{Selected: result.Selected}
}

// A branch adds values to the set at once, as their order does not matter.
type branch struct {
	sink     *sink
	text     []byte
	elements *fields.Set // nil until a value is an array
	list     []byte
}

// Line implements [stage.Branch].
func (b *branch) Line(line *delivery.Line) error {
	values, err := line.Fields()
	switch {
	case err != nil || len(values[0].Raw()) > maxValue:
		b.sink.leftOut.Store(true)
		return nil //nolint:nilerr // the sink tells of it
	case isArray(&values[0]):
		return b.addElements(values[0].Raw())
	}
	return b.add(&values[0])
}

func isArray(v *fields.Value) bool { return v.Kind == fields.Nested && v.Raw()[0] == '[' }

// addElements has an array taken apart as the filter's parser does, by making it the only field of an object.
func (b *branch) addElements(array []byte) error {
	if b.elements == nil {
		var paths fields.Paths
		paths.Add("list")
		b.elements = new(fields.NewSet(&paths))
	}
	b.list = append(append(append(b.list[:0], `{"list":`...), array...), '}')
	b.elements.Clear()
	b.elements.PutJSON(b.list)
	for element := range b.elements.Elements(0) {
		if err := b.add(element); err != nil {
			return err
		}
	}
	return nil
}

func (b *branch) add(v *fields.Value) error {
	b.text = v.AppendText(b.text[:0])
	if quantity.IsNothing(b.text) {
		return nil
	}
	return b.sink.set.add(b.text)
}

// Merge implements [stage.Branch].
func (*branch) Merge() error { return nil }

// maxValue is the longest value that relates entries.
const maxValue = budget.RelatedValue

var errLongValue = fmt.Errorf("a value was left out: it is longer than %d KiB, or its line is too long to read its fields", maxValue>>10)
