// Package rg prints as ripgrep does: lines, JSON, counts, names and figures. It is an [output.Dialect], so
// package output still sees to the threads, the order and the separators between groups of lines.
//
//	line ─ content ─ formatter ─┬─ prefixer ─┬─ buffer
//	                            └─ pen ──────┘
//
// The content is a line after any replacement, with its matches. The formatter cuts it into rows, which are the
// lines of the output. Each row gets a prefix, and its text is written by the pen.
package rg

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// A Dialect is what can be asked for beside an [output.Format]. It is plain data.
type Dialect struct {
	// The separators follow a name or a number, in a selected line and in context.
	MatchSeparator, ContextSeparator string

	// PathSeparator, if set, is printed for each slash in a name.
	PathSeparator *byte

	// LineEnd is LF, CRLF or NUL. It ends each row that has no end of its own.
	LineEnd string

	Trim        bool // leave out the white space that starts a row
	Preview     bool // show the start of a row that is longer than MaxColumns
	Unnumbered  bool // print no line numbers, even beside columns or in JSON
	IncludeZero bool // print a count of nothing too

	// AtLeastOneMatch counts one match for a line that is selected for having none, or for one at the very end of the input.
	AtLeastOneMatch bool

	Colours Colours
	Links   *Links // if set, names and numbers are links
}

const crlf = "\r\n"

// Newline implements [output.Dialect].
func (d *Dialect) Newline() string { return d.LineEnd }

// NewPrinter implements [output.Dialect].
func (d *Dialect) NewPrinter(opts *output.Options) output.Printer {
	if opts.Format.Syntax == output.JSON {
		return newJSONPrinter(d, &opts.Format)
	}
	return &textPrinter{label: label{dialect: d, opts: opts}}
}

// NewSummariser implements [output.Dialect].
func (d *Dialect) NewSummariser(s output.Summary, opts *output.Options) output.Summariser {
	return &summariser{summary: s, label: label{dialect: d, opts: opts}}
}

// Count implements [output.Dialect].
func (d *Dialect) Count(line *delivery.Line, f *output.Format) (matches, lines int64) {
	if !line.Selected {
		return 0, 0
	}
	for match := range matchesOf(line, f) {
		if match.Start >= 0 {
			matches++
		}
	}
	if d.AtLeastOneMatch && (f.Invert || !f.Multiline && !line.Terminated) {
		matches = max(matches, 1)
	}
	if f.Multiline {
		return matches, 1 + countTerminators(line, f.Terminator)
	}
	return matches, 1
}

func countTerminators(line *delivery.Line, terminator byte) (n int64) {
	for pos := int64(0); pos < line.Len(); {
		part := line.From(pos)
		if len(part) == 0 {
			break // it cannot be read again, as the search will tell
		}
		n += int64(bytes.Count(part, []byte{terminator}))
		pos += int64(len(part))
	}
	return n
}
