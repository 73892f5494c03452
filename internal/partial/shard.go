package partial

import (
	"maps"

	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/output"
)

// Shard is the report that prints the partial result of another. Unlike that, it needs no whole inputs.
type Shard struct {
	Of Report
	ID ID

	// Facts are those of the search that only the caller knows.
	Facts Facts

	// Command is what [Head] has by that name.
	Command Facts

	// Word, if set, returns the text of a message in place of that of its error. A warning without one is left out.
	Word func(output.Message) string
}

// Needs implements [output.Report].
func (s Shard) Needs(opts *output.Options) output.Needs {
	needs := s.Of.Needs(opts)
	needs.Needs &^= conflict.WholeInputs
	needs.Update = 0
	return needs
}

// Start implements [output.Report]. The collector is a [*Writer].
func (s Shard) Start(opts *output.Options, console output.Console) output.Collector {
	w := &Writer{shard: s, console: console, records: newRecordWriter(console, s.ID)}
	w.Collector = s.Of.StartPart(opts, console)
	return w
}

// A Writer collects as the report of a [Shard] does, and prints a partial result when it is told how the search has ended.
type Writer struct {
	Collector
	shard   Shard
	console output.Console
	records *recordWriter

	// These need the console's lock.
	inCutInput, finished bool
}

// NewSink implements [output.Collector].
func (w *Writer) NewSink(out *output.Writer, opts *output.Options) output.Sink {
	return &cutSink{Sink: w.Collector.NewSink(out, opts), out: out, writer: w}
}

func (w *Writer) endCutInput(name string, selected bool) {
	kind := PartWithoutLines
	if selected {
		kind = PartWithLines
	}
	w.keep(kind, &output.Message{Input: name}, "")
	w.inCutInput = false
}

// Report leaves a warning for the combination to show. A failure is also shown at once.
func (w *Writer) Report(m output.Message) {
	text := m.Err.Error()
	if w.shard.Word != nil {
		text = w.shard.Word(m)
	}
	switch {
	case m.Failure:
		w.console.Report(m)
		w.keep(Failure, &m, text)
	case text == "":
	case w.finished:
		w.keep(Guess, &m, text)
	case w.inCutInput && isAboutWholeInput(m.Err):
		w.keep(PartWarning, &m, text)
	default:
		w.keep(Warning, &m, text)
	}
}

func (w *Writer) keep(kind Kind, m *output.Message, text string) {
	_ = w.records.put(appendMessage(nil, kind, m, text)) // the writer keeps its error
}

// Finish prints nothing. The messages that come after it are about a search that has selected no line.
func (w *Writer) Finish(output.Tally) error {
	w.finished = true
	return nil
}

// End prints the partial result. It is told how the search has ended, and describe adds its facts to the report's.
func (w *Writer) End(selected bool, failures int64, describe func(*Head) error) error {
	head := &Head{Selected: selected, Failures: failures, Search: make(Facts), Assumed: make(Facts), Command: w.shard.Command}
	if err := w.Describe(head); err != nil {
		return err
	}
	if err := describe(head); err != nil {
		return err
	}
	maps.Copy(head.Search, w.shard.Facts)
	err := w.records.put(head.record())
	if err == nil && failures == 0 {
		err = w.Save(w.records.put)
	}
	if err != nil {
		return err
	}
	return w.records.close()
}

// NoReport is the [FactReport] of a search that can select no line, and so reads and prints nothing.
const NoReport = "none"

// WriteNone prints the partial result of such a search.
func WriteNone(console output.Console, shard ID) error {
	w := newRecordWriter(console, shard)
	head := Head{Search: Facts{FactReport: {NoReport}}}
	_ = w.put(head.record()) // the writer keeps its error
	return w.close()
}
