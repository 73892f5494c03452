package stage

import (
	"cmp"
	"math"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/stage/filters"
)

// Options say which lines are selected, and what the sink is told of them. Those that are public are
// explained in package stream.
type Options struct {
	Invert        bool
	MaxCount      int64
	Any           bool
	Before, After int64
	Passthru      bool
	Functions     bool // whether a selected unit has the line that starts its function as context
	JoinLines     bool
	Numbers       bool
	Times         bool
	Fields        []string // the paths of the values that [Line.Fields] gives
	Binary        Binary
	SkipUnnamed   bool // whether that is SkipBinary for an input that is not [Input.Named]
	NULs          NULRule
	CheckUTF8     bool
	Threads       int
	MaxLineSize   int64
	Query         *Query
	Filters       []filters.Maker // beside those of the query

	// JoinNeighbours is for matches that may span lines. The sink then gets selected lines that follow each
	// other as one, and context is counted and given line by line. It has no effect on records.
	JoinNeighbours bool

	// PartsAsWhole gives the part of a file that is searched the warnings that are about all of an input.
	PartsAsWhole bool

	// FirstRun ends the search with the first unit that is not selected and follows one that is.
	FirstRun bool

	// SelectedInContext selects and counts those lines of the context after MaxCount that would be selected. It has
	// no effect with Passthru, on records, or for matches that may span lines.
	SelectedInContext bool

	// LimitsMatches has MaxCount count the matches, if those may span lines and nothing else decides what is selected.
	LimitsMatches bool
}

const defaultMaxLineSize = 4 << 30

// resolved returns the options with defaults filled in, and with those that stand for
// others spelled out.
func (o Options) resolved(terminator byte) Options {
	o.MaxLineSize = cmp.Or(max(o.MaxLineSize, 0), defaultMaxLineSize)
	o.Before = max(o.Before, 0)
	o.After = max(o.After, 0)
	if o.Passthru {
		o.Before = 0
		o.After = math.MaxInt64
	}
	if o.FirstRun && o.MaxCount <= 0 {
		o.MaxCount = math.MaxInt64 // so that units are not merely counted
	}
	if o.Any {
		o.MaxCount = 1
	}
	if terminator == 0 {
		o.Binary = BinaryIsText
	}
	return o
}

// sizes are constants, but for tests.
type sizes struct {
	block  int // of a read, and of a chunk
	sniff  int // how far into the input a NUL makes all of it binary
	held   int // the most of a line and its context that stays in memory
	hits   int // the most matching lines that one scan reports
	window int // that is mapped at a time, or zero if none is
	trial  int // how much of a stream is timed, to see whether other threads would help. With none, they are taken to.
}

// defaultSizes has a block that fits in the second-level cache beside the
// tables: it is written by the kernel and then read twice.
func defaultSizes(rule NULRule) sizes {
	return sizes{block: budget.Block, sniff: rule.startSize(), held: budget.HeldLine, hits: 1 << 10, window: budget.Mapped, trial: 1 << 20}
}

// maxLargeBuffers is the number of streams, beside one for each thread, above which
// each has small sizes: a thousand connections must fit in the memory of a few.
const maxLargeBuffers = 8

func (s sizes) small() sizes { return sizes{block: 4 << 10, sniff: s.sniff, held: 8 << 10, hits: 64} }
