package output

import (
	"time"

	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/filters"
)

// A Report is what is made of the selected lines: [Lines], [Merged], a [Summary], or one of
// another package. It is plain data, and serves any number of runs.
type Report interface {
	// Needs returns what it asks of the stages and of the other options.
	Needs(*Options) Needs

	// Start begins one run, whose results go to the console.
	Start(*Options, Console) Collector
}

// Needs are what a report declares.
type Needs struct {
	conflict.Claim

	Detail  Detail
	Rows    bool     // whether it prints a table, so that [JSON] means [JSONRows]
	Numbers bool     // whether it needs those of the lines, although they are not to be printed
	Times   bool     // whether it calls [delivery.Line.Time]
	Fields  []string // the paths that it wants from [delivery.Line.Fields]

	// Filter, if set, makes one that the units must pass too. It can warn of a value, with the number of its line.
	Filter filters.Maker

	// Update, if positive, is how often [Collector.Update] is called while inputs are read. With
	// AfterBacklog, that begins only when all that was there at the start has been searched.
	Update       time.Duration
	AfterBacklog bool
}

// A Detail is how much a report must know of an input. The less it is, the less the stages do.
type Detail uint8

// The details, from the least.
const (
	AnySelected   Detail = iota // whether a line is selected
	SelectedCount               // how many are
	MatchesCount                // how many matches they have
	SelectedParts               // parts of the selected lines, also of binary ones
	WholeLines                  // the selected lines, and their context
)

// A Collector is a report during one run. The sinks of all workers give it their partial results.
// Output and messages pass through it, so that it can keep them apart from what it draws.
//
// Update and Finish are called with the console's lock.
type Collector interface {
	Console

	// NewSink returns the sink of one worker, on any goroutine.
	NewSink(*Writer, *Options) Sink

	// Update shows what it can of inputs that have not ended.
	Update() error

	// Finish puts out what is left, when all inputs have ended.
	Finish(total Tally) error

	// Close lets go of any temporary files.
	Close()
}

// A Sink takes what is selected in one input after another.
type Sink interface {
	// Begin starts on an input.
	Begin(in *input.Input)

	// Lines returns the functions that get the input's lines: Line and Branch. Both are nil
	// if the number of lines is enough.
	Lines() stage.Sink

	// End prints what is said of the input as a whole, which includes that it has turned
	// binary. It returns the input's tally.
	End(result stage.Result) Tally
}

// A Holder is a sink that holds lines back until an input's end.
type Holder interface {
	// CatchUp is for a live input whose backlog has been searched. The sink puts out what it holds,
	// and holds nothing more of that input.
	CatchUp()
}

// Direct is the collector of a report whose sinks put out all that there is.
type Direct struct {
	Console
	Sinks func(*Writer, *Options) Sink
}

// NewSink implements [Collector].
func (d Direct) NewSink(w *Writer, opts *Options) Sink { return d.Sinks(w, opts) }

// Update implements [Collector].
func (Direct) Update() error { return nil }

// Finish implements [Collector].
func (Direct) Finish(Tally) error { return nil }

// Close implements [Collector].
func (Direct) Close() {}
