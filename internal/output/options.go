// Package output has the last stages of the pipeline: the reports, which turn selected
// lines into text, JSON, counts or names, and the order in which their output is written.
//
//	Sink ─ Writer ─ Order ─ LineWriter ─ Shared ─ Collector ─ Console
//
// A [Report] starts one [Collector] for a run, which gives each worker a [Sink]. The walk's workers
// write in the order of the walk, and a live input as its lines come. All share one [Console].
package output

// Options say how a report prints.
type Options struct {
	Names  When // Auto names the inputs that are not operands themselves
	Format Format

	// LineBuffered writes each line at once.
	LineBuffered bool

	// CountMatches fills in [Tally.Matches] for lines that are printed.
	CountMatches bool

	// Passthru tells that all lines are expected, so that it must be said if some are
	// left out. SkipBinary tells that the user has asked to leave binary input out.
	Passthru, SkipBinary bool

	// Context, if any is asked for, is the number of its lines on the side that has more.
	Context *int64

	// Last, if positive, prints only so many of each input's last selected lines or records.
	Last int64

	// Threads is how many a report may keep busy when the search has ended.
	Threads int
}

// A When says whether something is done.
type When uint8

// The values of When.
const (
	Auto When = iota
	Always
	Never
)

// A Syntax is a way to print lines.
type Syntax uint8

// The syntaxes. JSON takes no notice of the rest of a Format, but for Invert and Terminator.
const (
	Text     Syntax = iota // GNU grep's, and some additions to it
	JSON                   // ripgrep's JSON Lines
	JSONRows               // an object for each row of a table, or for the fields of each line
)

// A Format is how lines are printed.
type Format struct {
	Syntax Syntax

	// Dialect, if set, prints text, JSON and summaries in its own way.
	Dialect Dialect

	Numbers, Offsets bool
	Columns          bool
	EachMatch        bool  // print a line once for each of its matches
	Heading          bool  // print a name above its lines, and not before each
	MaxColumns       int64 // if positive, the most bytes that are shown of a line
	Replace          Template
	Fields           []string // the paths of the values that are printed in place of a line
	OnlyMatching     bool
	Multiline        bool // whether matches may span lines
	Invert           bool // whether the lines that match are the context
	Required         bool // whether selected lines have further matches to colour
	AlignTabs        bool
	NullAfterName    bool
	Terminator       byte
	Palette          Palette
	Links            *LinkFormat // if set, names and numbers are links

	// NewLayout, if set, makes what prints the lines on one thread. That also sees to the Fields.
	NewLayout func(*Format) Layout

	// GroupSeparator is the line between lines that are not neighbours, if
	// Separate is set.
	Separate       bool
	GroupSeparator string

	// Escape shows control characters, for a terminal that would obey them.
	Escape bool

	// OnlyUTF8 withholds the lines that are not valid UTF-8.
	OnlyUTF8 bool

	timed bool // whether the output is marked with the times of its lines
}

// appendSeparator appends the line that parts groups of lines.
func (f *Format) appendSeparator(buf []byte) []byte {
	buf = f.Palette.separator.wrap(buf, f.GroupSeparator)
	return f.appendNewline(buf)
}

// appendNewline ends a line that has no text of an input.
func (f *Format) appendNewline(buf []byte) []byte {
	if f.Dialect != nil {
		return append(buf, f.Dialect.Newline()...)
	}
	return append(buf, '\n')
}

// lineEnd returns the byte that ends a line of the output.
func (f *Format) lineEnd() byte {
	if f.Syntax != Text {
		return '\n'
	}
	return f.Terminator
}
