package output

// Lines is the report that prints the selected lines and their context, as the [Format] says.
type Lines struct{}

// Needs implements [Report].
func (Lines) Needs(opts *Options) Needs { return Needs{Detail: WholeLines, Fields: opts.Format.Fields} }

// Start implements [Report].
func (Lines) Start(opts *Options, console Console) Collector {
	return &lineCollector{Direct: Direct{console}, syntax: opts.Format.Syntax}
}

type lineCollector struct {
	Direct
	syntax Syntax
}

func (*lineCollector) NewSink(w *Writer, opts *Options) Sink { return newLineOrLastSink(w, opts) }

func (c *lineCollector) Finish(total Tally) (err error) {
	if c.syntax == JSON {
		_, err = c.Write(appendJSONSummary(nil, total))
	}
	return err
}

func newLineOrLastSink(w *Writer, opts *Options) Sink {
	if opts.Last > 0 {
		return newLastSink(newLineSink(w, opts))
	}
	return newLineSink(w, opts)
}
