// Package pipeline runs a search from its inputs to its output. The command and the
// library both describe theirs as a [Config], which [Resolve] makes a [Plan].
//
//	sources ─ decode ─ stages ─ report ─ order ─ console
//
// A visitor makes an input of each entry of the walk, and a liveHost takes each socket, sender
// and followed file. A worker takes one input after another through the later stages.
package pipeline

import (
	"cmp"
	"io/fs"
	"slices"
	"time"
	"unicode/utf8"

	"golang.org/x/text/encoding"

	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/input/bucket"
	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/shard"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/search"
)

// A Config describes a search as it was asked for. It is plain data, and nothing here changes it.
type Config struct {
	// What is searched.
	Sources   []source.Source
	Order     source.Order
	Follow    source.Follow
	Files     filefilter.Rules
	Converter Converter
	Shard     shard.ID
	Index     string         // the directory of the one that is used if it exists; empty for none
	Dialer    network.Dialer // but for its Raw, Terminator and Reporter
	Buckets   bucket.Options

	// How bytes become text.
	Raw           bool              // nothing is decompressed or guessed
	Encoding      encoding.Encoding // of text that has no mark; nil for UTF-8
	EncodingGiven bool              // whether that was named, so that no other is guessed
	StripANSI     bool

	// Decoding, if set, takes the place of what Raw and Encoding say of bytes.
	Decoding *decode.Options

	// What is selected.
	Patterns  []string
	Matching  search.Options  // but for its CRLF, unless the syntax is one of ripgrep's
	Pattern   *search.Pattern // those two compiled, or nil if that is still to do
	Select    stage.Options   // but for what follows from the fields around it
	Context   Context
	MaxCount  *int64 // with 0, inputs are opened and not read
	ListFiles bool   // only print the names of the files

	// Related, if set, is a field. The report is then of all entries that share its value with a selected one.
	Related string

	// PatternIsNotUTF8 tells that the pattern is in the locale's character set, so that it may
	// miss text that is decoded to UTF-8.
	PatternIsNotUTF8 bool

	// Reports are all that were asked for. The first is made, and the others must be able to go
	// with it. With none, lines are printed.
	Reports []output.Report
	Output  output.Options // but for what follows from the selection
	Replace *string        // the template for each match

	// OutputFile, if set, is the file that the output goes to. The run refuses to read it
	// where it would read its own output without end.
	OutputFile fs.FileInfo

	// Claims are those of options that only the caller knows of.
	Claims []conflict.Claim

	Threads     int           // zero for one on each usable core
	IdleTimeout time.Duration // zero for none
	Totals      bool          // whether [Summary.Totals] is wanted
	Progress    bool          // whether [Run.Progress] is
}

// Context is the numbers of lines around a selected one. Before and After override Around. To
// ask for none differs from not asking: groups of lines are then still set apart.
type Context struct{ Before, After, Around *int64 }

// side returns the number of lines on one side.
func (c Context) side(own *int64) int64 { return *cmp.Or(own, c.Around, new(int64)) }

// Report returns the one that is made.
func (c *Config) Report() output.Report {
	switch {
	case c.ListFiles && !c.asksFirst(output.FirstAnswer):
		return output.NameIfSelected
	case len(c.Reports) > 0:
		return c.Reports[0]
	}
	return output.Lines{}
}

func (c *Config) asksFirst(s output.Summary) bool { return len(c.Reports) > 0 && c.Reports[0] == s }

// Recursive reports whether the search looks into directories.
func (c *Config) Recursive() bool {
	return c.Files.Directories == filefilter.RecurseDirectories || c.ListFiles
}

// ReadsTimes reports whether the times of lines are asked for.
func (c *Config) ReadsTimes() bool {
	return c.Select.ReadsTimes() || slices.ContainsFunc(c.Reports, func(r output.Report) bool { return r.Needs(&c.Output).Times })
}

// SelectsNothing reports whether no line is wanted of any input.
func (c *Config) SelectsNothing() bool { return c.MaxCount != nil && *c.MaxCount == 0 }

// PatternOptions returns how the patterns are compiled, and so any that go with them.
func (c *Config) PatternOptions() search.Options {
	opts := c.Matching
	if !isRipgreps(opts.Syntax) {
		opts.CRLF = !c.Raw
	}
	return opts
}

func isRipgreps(syntax search.Syntax) bool {
	return syntax == search.Rust || syntax == search.RustFixed || syntax == search.PCRE2
}

// isPerlLike reports whether a syntax has flags such as (?i), and prefers the first alternative to the longest.
func isPerlLike(syntax search.Syntax) bool { return syntax == search.Perl || isRipgreps(syntax) }

// TextDecoding returns how bytes become text: those of the inputs, and of any file with patterns.
func (c *Config) TextDecoding() decode.Options {
	if c.Decoding != nil {
		opts := *c.Decoding
		opts.Decompress = opts.Decompress || c.Files.Archives
		opts.StripANSI = c.StripANSI
		return opts
	}
	guess := !c.Raw && !c.Matching.NullData // NULs that end lines look like UTF-16
	forBytes := slices.ContainsFunc(c.Patterns, func(text string) bool { return !utf8.ValidString(text) })
	return decode.Options{
		Decompress: !c.Raw || c.Files.Archives,
		Marks:      !c.Raw,
		GuessUTF16: guess && !c.EncodingGiven,
		SplitAtCR:  guess,
		Declared:   !c.Raw && !c.EncodingGiven && !forBytes, // such a pattern is meant for the bytes as they come
		Encoding:   c.Encoding,
		StripANSI:  c.StripANSI,
	}
}
