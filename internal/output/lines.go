package output

// Lines is the report that prints the selected lines and their context, as the [Format] says.
type Lines struct{}

// Needs implements [Report].
func (Lines) Needs(opts *Options) Needs { return Needs{Detail: WholeLines, Fields: opts.Format.Fields} }

// Start implements [Report].
func (Lines) Start(opts *Options, console Console) Collector {
	direct := Direct{Console: console, Sinks: newLineOrLastSink}
	if opts.Format.Syntax == JSON && opts.Format.Dialect == nil {
		return jsonCollector{direct}
	}
	return direct
}

func newLineOrLastSink(w *Writer, opts *Options) Sink {
	if opts.Last > 0 {
		return newLastSink(newLineSink(w, opts))
	}
	return newLineSink(w, opts)
}
