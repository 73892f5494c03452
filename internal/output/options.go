// Package output has the last stages of the pipeline: the sinks, which turn selected
// lines into text, JSON, counts or names, and the order in which their output is written.
//
//	Sink ─ Writer ─ Order ─ LineWriter ─ Shared ─ Console
//
// Each worker has a [Sink] and a [Writer]. The walk's workers write in the order of the
// walk, and a live input as its lines come. All of them share one [Console].
package output

// Options say what is printed.
type Options struct {
	Report Report
	Names  When // Auto names the inputs that are not operands themselves
	Format Format

	// LineBuffered writes each line at once.
	LineBuffered bool

	// CountMatches fills in [Tally.Matches] for lines that are printed.
	CountMatches bool

	// Passthru tells that all lines are expected, so that it must be said if some are
	// left out. SkipBinary tells that the user has asked to leave binary input out.
	Passthru, SkipBinary bool

	// Last, if positive, prints only so many of each input's last selected lines or records.
	Last int64

	// Totals, if set, takes the lines of all inputs in place of the output.
	Totals *Totals
}

// A Report is what is printed of an input.
type Report uint8

// The reports. Where several are asked for, a later one overrides an earlier one.
const (
	Lines            Report = iota
	Count                   // of the selected lines
	MatchCount              // of the matches in them
	NameIfSelected          // if it has a selected line
	NameIfUnselected        // if it has none
	Nothing                 // but all inputs are searched
	FirstAnswer             // nothing, and the first selected line ends the run with [ErrAnswered]
)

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

// The syntaxes. JSON and Packed take no notice of the rest of a Format, but for Invert
// and Terminator.
const (
	Text   Syntax = iota // GNU grep's, and some additions to it
	JSON                 // ripgrep's JSON Lines
	Packed               // for [Unpack] to read back
)

// A Format is how lines are printed.
type Format struct {
	Syntax Syntax

	Numbers, Offsets bool
	Columns          bool
	EachMatch        bool  // print a line once for each of its matches
	Heading          bool  // print a name above its lines, and not before each
	MaxColumns       int64 // if positive, the most bytes that are shown of a line
	Replace          Template
	Fields           []string // the paths of the values that are printed in place of a line
	Keyed            bool     // whether each line starts with its time, for a [Merger]
	OnlyMatching     bool
	Multiline        bool // whether matches may span lines
	Invert           bool // whether the lines that match are the context
	Required         bool // whether selected lines have further matches to colour
	AlignTabs        bool
	NullAfterName    bool
	Terminator       byte
	Palette          Palette
	Links            *LinkFormat // if set, names and numbers are links

	// GroupSeparator is the line between lines that are not neighbours, if
	// Separate is set.
	Separate       bool
	GroupSeparator string

	// Escape shows control characters, for a terminal that would obey them.
	Escape bool

	// OnlyUTF8 withholds the lines that are not valid UTF-8.
	OnlyUTF8 bool
}

// appendSeparator appends the line that parts groups of lines.
func (f *Format) appendSeparator(buf []byte) []byte {
	buf = f.Palette.separator.wrap(buf, f.GroupSeparator)
	return append(buf, '\n')
}

// lineEnd returns the byte that ends a line of the output.
func (f *Format) lineEnd() byte {
	if f.Syntax == JSON {
		return '\n'
	}
	return f.Terminator
}
