package totals

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/calc"
	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/partial"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/search"
)

// Top is the report of the most frequent matches, or values of the format's fields.
type Top struct{ Common }

// Needs implements [output.Report].
func (t Top) Needs(opts *output.Options) output.Needs {
	needs := t.needs("top")
	needs.Fields = opts.Format.Fields
	if needs.Fields == nil {
		needs.Needs |= conflict.Matches | conflict.MatchesWithinLines
	}
	return needs
}

// Start implements [output.Report].
func (t Top) Start(opts *output.Options, console output.Console) output.Collector {
	return newCollector(t.shape(opts), console)
}

// StartPart implements [partial.Report].
func (t Top) StartPart(opts *output.Options, console output.Console) partial.Collector {
	s := t.shape(opts)
	s.part = true
	return partCollector{collector: newCollector(s, console)}
}

func (t Top) shape(opts *output.Options) *shape {
	f := &opts.Format
	s := &shape{
		Common:     t.Common,
		format:     f,
		plan:       calc.NewPlan([]calc.Term{calc.Count()}, nil),
		by:         f.Fields,
		matches:    f.Fields == nil,
		countFirst: true,
		headless:   len(f.Fields) < 2,
	}
	s.newKeyer = func(to *branch) keyer {
		if s.matches {
			return newMatchKeyer(f, to)
		}
		return &fieldsKeyer{to: to, joiner: output.FieldJoiner{Terminator: f.Terminator}}
	}
	return s
}

// A fieldsKeyer counts each line that has fields by their values.
type fieldsKeyer struct {
	to     *branch
	joiner output.FieldJoiner
	key    []byte
}

func (k *fieldsKeyer) add(line *delivery.Line) {
	values, err := line.Fields()
	if err == nil && output.LacksFields(line, values) {
		return
	}
	k.key = k.joiner.Append(k.key[:0], values, maxValue)
	if err != nil || len(k.key) > maxValue {
		k.to.leaveOut()
		return
	}
	k.key = endLabel(k.key)
	k.to.count(k.key, line, values)
}

func (*fieldsKeyer) join(keyer) {}

func (*fieldsKeyer) end() {}

// A matchKeyer counts each match, or its replacement.
type matchKeyer struct {
	to        *branch
	format    *output.Format
	text, key []byte

	line     *delivery.Line
	addMatch func(search.Span) bool // made once, as a closure for each line would be allocated
}

func newMatchKeyer(f *output.Format, to *branch) *matchKeyer {
	k := &matchKeyer{to: to, format: f}
	k.addMatch = k.countMatch
	return k
}

func (k *matchKeyer) add(line *delivery.Line) {
	k.line = line
	line.Spans()(k.addMatch)
}

func (k *matchKeyer) countMatch(match search.Span) bool {
	k.text = k.format.Replace.Append(k.text[:0], k.line, match, maxValue+1)
	switch {
	case len(k.text) > maxValue:
		k.to.leaveOut()
	case k.format.Replace == nil:
		k.text = endLabel(k.text)
		k.to.count(k.text, k.line, nil)
	default: // a row is one line, so a replacement of several lines is several values
		for value := range bytes.SplitSeq(k.text, []byte{k.format.Terminator}) {
			k.key = endLabel(append(k.key[:0], value...))
			k.to.count(k.key, k.line, nil)
		}
	}
	return true
}

func (*matchKeyer) join(keyer) {}

func (*matchKeyer) end() {}
