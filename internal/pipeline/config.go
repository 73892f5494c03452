// Package pipeline runs a search from its inputs to its output. The command and the
// library both describe theirs as a [Config].
//
//	inputs ─ decode ─ stream ─ sink ─ order ─ console
//
// A visitor makes an input of each entry of the walk, and liveInputs of each socket, sender
// and followed file. A worker takes one input after another through the later stages.
package pipeline

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/search"
)

// A Config describes a search. It is plain data, and a run does not change it.
type Config struct {
	// What is searched.
	Operands  []Operand
	Lists     []List // with further paths
	Order     Order
	Converter Converter
	Listen    []string // URLs to which others send
	Follow    Follow
	Files     filefilter.Rules
	Shard     Shard
	Dialer    network.Dialer // the run fills in its Terminator and Reporter
	Decoding  decode.Options // the run fills in its Archives and ReadAhead

	// What is selected. The run fills in the options of Select that the output calls for.
	Pattern       *search.Pattern
	Select        stage.Options
	SelectNothing bool // as for a MaxCount of 0: inputs are opened, and not read
	ListFiles     bool // only print the names of the files

	// PatternIsNotUTF8 tells that the pattern is in the locale's character set, so that it may
	// miss text that is decoded to UTF-8.
	PatternIsNotUTF8 bool

	// What is printed.
	Output output.Options

	// Merge prints the lines of all inputs in order of time.
	Merge bool

	// Top, if positive, prints so many of the most frequent values in place of the lines, and
	// Histogram, if set, their number in each step of time. With a Screen, they have bars.
	Top       int64
	Histogram *output.Histogram
	Screen    *output.Screen

	// OutputFile, if set, is the file that the output goes to. The run refuses to read it
	// where it would read its own output without end.
	OutputFile fs.FileInfo

	Threads     int
	IdleTimeout time.Duration // zero for none
	Totals      bool          // whether [Summary.Totals] is wanted
	Progress    bool          // whether [Run.Progress] is
}

// An Operand is something that the user has asked to be searched.
type Operand struct {
	Kind OperandKind
	Name string // the path or the URL, or what to call a reader

	Reader io.Reader // for Reader
	File   *os.File  // for Inherited
}

// An OperandKind says how an operand is opened.
type OperandKind uint8

// The kinds of operand.
const (
	Path OperandKind = iota
	URL
	Reader
	Inherited // a file that other processes share, such as standard input
)

// Label returns what the operand is called in the output. It holds no secret.
func (o *Operand) Label() string {
	if o.Kind == URL {
		return network.Redact(o.Name)
	}
	return o.Name
}

// A Follow says whether files are searched as they grow.
type Follow uint8

// The ways to follow.
const (
	FollowNothing Follow = iota
	FollowAll
	FollowNew // pass over the lines that are there at the start
)

// Recursive reports whether the search looks into directories.
func (c *Config) Recursive() bool {
	return c.Files.Directories == filefilter.RecurseDirectories || c.ListFiles
}

// Follows reports whether an operand is followed: a file, a tree, or a name that is not
// there yet. Pipes and URLs are live already, and a file of /proc does not grow.
func (c *Config) Follows(o *Operand) bool {
	if c.Follow == FollowNothing || o.Kind != Path {
		return false
	}
	info, err := os.Stat(o.Name)
	return errors.Is(err, fs.ErrNotExist) || err == nil && (info.Mode().IsRegular() && !fsys.Generated(o.Name) || info.IsDir() && c.Recursive())
}

// isSideBySide reports whether an operand is a pipe that is searched beside the other inputs.
func (c *Config) isSideBySide(o *Operand) bool {
	var (
		info fs.FileInfo
		err  error
	)
	switch {
	case c.Follow == FollowNothing, o.Kind != Path && o.Kind != Inherited:
		return false
	case o.Kind == Path:
		info, err = os.Stat(o.Name)
	default:
		info, err = o.File.Stat()
	}
	return err == nil && (info.Mode().Type() == fs.ModeNamedPipe || o.Kind == Inherited && !info.Mode().IsRegular() && !info.IsDir())
}

// DecodingOptions returns how inputs are decoded.
func (c *Config) DecodingOptions() decode.Options {
	opts := c.Decoding
	opts.Archives = c.Files.Archives
	opts.Decompress = opts.Decompress || opts.Archives
	opts.SplitAtCR = opts.SplitAtCR && c.Pattern.CRLF()
	opts.ReadAhead = c.Threads > 1
	return opts
}

// streamOptions returns which lines are selected, and how little will do for the output.
func (c *Config) streamOptions() stage.Options {
	opts, report := c.Select, c.Output.Report
	opts.Threads = c.Threads
	opts.Fields = c.Output.Format.Fields
	opts.Numbers = c.Output.Format.Numbers || c.Output.Format.Links != nil
	// With a MaxCount, an inherited file must be left after that many lines, seen or not.
	opts.Any = report > output.MatchCount && (report != output.Nothing || opts.MaxCount <= 0)
	opts.JoinLines = c.Output.Format.Syntax == output.JSON || c.Output.Format.Replace != nil
	opts.Times = c.merges() || c.addsUp() && c.Histogram != nil
	if report == output.MatchCount || c.addsUp() {
		opts.Before = 0
		opts.After = 0
		opts.Passthru = false
		if opts.Binary == stage.HideBinary {
			opts.Binary = stage.SplitBinary // the lines are those of a count, and none is printed
		}
	}
	return opts
}

// outputOptions returns what is printed, with what the sinks must know of the selection.
func (c *Config) outputOptions() output.Options {
	opts := c.Output
	opts.CountMatches = c.wantsTotals()
	opts.Passthru = c.Select.Passthru
	opts.SkipBinary = c.Select.Binary == stage.SkipBinary
	opts.Format.Terminator = c.Pattern.Terminator()
	opts.Format.Multiline = c.Pattern.Multiline()
	opts.Format.Invert = c.Select.Invert
	opts.Format.Required = c.Select.Query != nil && len(c.Select.Query.And) > 0
	opts.Format.Keyed = c.merges()
	if c.addsUp() {
		opts.Totals = &output.Totals{Histogram: c.Histogram}
	}
	return opts
}

func (c *Config) printsLines() bool { return c.Output.Report == output.Lines && !c.ListFiles }

func (c *Config) merges() bool { return c.Merge && c.printsLines() }

func (c *Config) addsUp() bool { return (c.Top > 0 || c.Histogram != nil) && c.printsLines() }

// ReadsTimes reports whether the times of lines are needed.
func (c *Config) ReadsTimes() bool {
	q := c.Select.Query
	return c.Merge || c.Histogram != nil || q != nil && (!q.Since.IsZero() || !q.Until.IsZero())
}

func (c *Config) wantsTotals() bool { return c.Totals || c.Output.Format.Syntax == output.JSON }

// forbiddenInput returns the output file if it must not be read. It may be read if nothing
// is printed of it, or one selected line. All other lines, or a record, might never end.
func (c *Config) forbiddenInput() fs.FileInfo {
	s := &c.Select
	oneLine := s.MaxCount == 1 && !s.Passthru && !c.Pattern.Multiline() && (s.Query == nil || !s.Query.Records)
	if c.Output.Report != output.Lines || oneLine {
		return nil
	}
	return c.OutputFile
}
