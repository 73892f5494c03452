package stage

import (
	"cmp"
	"math"
)

// Options say which lines are selected. The zero value selects all that match.
type Options struct {
	// Invert selects the lines that do not match.
	Invert bool

	// MaxCount, if positive, ends the search after that many selected lines
	// and the context that follows them.
	MaxCount int64

	// Any ends the search on the byte that settles that some line is
	// selected, which need not be the end of that line. The sink gets no lines.
	Any bool

	// Before and After are the numbers of lines of context.
	Before, After int64

	// Passthru makes every line that is not selected context.
	Passthru bool

	// JoinLines gives the sink the lines that a match spans as one [Line], with their
	// terminators inside it. It is for a pattern that is [search.Pattern.Multiline].
	JoinLines bool

	// Numbers fills in [Line.Number].
	Numbers bool

	// Times has [Line.Time] tell the time of each selected line. Its timestamps are read as the
	// query says, if there is one.
	Times bool

	// Fields are the paths of the values that [Line.Fields] gives.
	Fields []string

	Binary Binary

	// CheckUTF8 fills in [Result.NotUTF8], until any search selects a line: it
	// is for explaining why none was.
	CheckUTF8 bool

	// Threads is the most threads that search one file. Searches that run
	// at the same time share the extra ones. Zero means one.
	Threads int

	// MaxLineSize is the most bytes that are kept of a line and the context
	// before it, when the input is not a file. Zero means 4 GiB.
	MaxLineSize int64

	// Query, if set, narrows the selection by time and by further patterns, or
	// widens it to records. It must not be changed afterwards.
	Query *Query
}

const defaultMaxLineSize = 4 << 30

// Binary says what to do with input that holds a NUL byte.
//
// If the first NUL is in the first 32 KiB, all the input is binary (of a reader
// that is not a file, all that has not yet been searched). Otherwise it is
// binary from that line on. Where lines end with NUL, nothing is binary.
type Binary uint8

const (
	// HideBinary searches binary input as GNU grep does: a NUL also ends a
	// line, and a selected line ends the search and does not go to the sink.
	HideBinary Binary = iota

	// BinaryIsText takes NUL for a character like any other.
	BinaryIsText

	// SkipBinary ends the search where the input becomes binary.
	SkipBinary

	// SplitBinary is like HideBinary, but gives the sink all lines, and goes on.
	SplitBinary
)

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
	block int // of a read, and of a chunk
	sniff int // how far into the input a NUL makes all of it binary
	held  int // the most of a line and its context that stays in memory
	hits  int // the most matching lines that one scan reports
}

// defaultSizes has a block that fits in the second-level cache beside the
// tables: it is written by the kernel and then read twice.
func defaultSizes() sizes {
	return sizes{block: 256 << 10, sniff: 32 << 10, held: 1 << 20, hits: 1 << 10}
}

// maxLargeBuffers is the number of streams, beside one for each thread, above which
// each has smallSizes: a thousand connections must fit in the memory of a few.
const maxLargeBuffers = 8

func smallSizes() sizes { return sizes{block: 4 << 10, held: 8 << 10, hits: 64} }
