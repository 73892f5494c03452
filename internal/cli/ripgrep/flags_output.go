package ripgrep

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/rg"
	"github.com/sgrep/sgrep/internal/pipeline"
)

type outputSettings struct {
	names, numbers, columns, heading output.When
	offsets, onlyMatching, vimgrep   bool
	nullAfterName                    bool
	maxColumns                       int64
	lineBuffered                     output.When

	context        pipeline.Context
	passthru       bool
	groupSeparator *string // nil for none

	dialect      rg.Dialect // but for what follows from other flags
	colour       colourSettings
	quiet, stats bool
}

func outputFlags(c *Command) []flag {
	o := &c.output
	d := &o.dialect
	d.MatchSeparator = ":"
	d.ContextSeparator = "-"
	return []flag{
		{short: 'n', long: "line-number", help: "print the number of each line", turn: set(&o.numbers, output.Always)},
		{short: 'N', long: "no-line-number", help: "do not, even at a terminal", turn: set(&o.numbers, output.Never)},
		{long: "column", negation: "no-column", help: "print the line's number, and the column of its first match", turn: force(&o.columns)},
		{short: 'b', long: "byte-offset", negation: "no-byte-offset", help: "print the offset of each line, or with -o of each match", turn: toggle(&o.offsets)},
		{short: 'H', long: "with-filename", help: "print the file's name with each line", turn: set(&o.names, output.Always)},
		{short: 'I', long: "no-filename", help: "do not print the file's name", turn: set(&o.names, output.Never)},
		{long: "heading", negation: "no-heading", help: "print a file's name above its lines, as at a terminal", turn: force(&o.heading)},
		{short: 'p', long: "pretty", help: "print colours, headings and numbers, as at a terminal", turn: func(bool) {
			o.colour.when = output.Always
			o.heading = output.Always
			o.numbers = output.Always
		}},
		{long: "vimgrep", help: "print file:line:column:text for each match", turn: toggle(&o.vimgrep)},
		{short: 'o', long: "only-matching", help: "print only the matches, each on its own line", turn: toggle(&o.onlyMatching)},
		{long: "trim", negation: "no-trim", help: "leave out the white space that starts a line", turn: toggle(&d.Trim)},
		{short: 'M', long: "max-columns", arg: "NUM", help: "print a note in place of a line of more than NUM bytes", take: parsed(&o.maxColumns, number)},
		{long: "max-columns-preview", negation: "no-max-columns-preview", help: "print the start of such a line too", turn: toggle(&d.Preview)},
		{short: '0', long: "null", help: "end file names with a NUL byte", turn: toggle(&o.nullAfterName)},
		{long: "path-separator", arg: "BYTE", help: "print BYTE for each slash in a name", take: parsed(&d.PathSeparator, pathSeparator)},
		{long: "field-match-separator", arg: "TEXT", help: "print TEXT in place of the : after a name or a number", take: parsed(&d.MatchSeparator, separator)},
		{long: "field-context-separator", arg: "TEXT", help: "likewise for the - in a line of context", take: parsed(&d.ContextSeparator, separator)},
		{long: "line-buffered", negation: "no-line-buffered", help: "write each line at once, as at a terminal", turn: set(&o.lineBuffered, output.Always)},
		{long: "block-buffered", negation: "no-block-buffered", help: "collect lines while more input is ready, even at a terminal", turn: set(&o.lineBuffered, output.Never)},
	}
}

func contextFlags(c *Command) []flag {
	o := &c.output
	o.groupSeparator = new("--")
	lines := func(field **int64) func(string) error {
		return func(value string) error {
			o.passthru = false
			return optional(field, number)(value)
		}
	}
	return []flag{
		{short: 'A', long: "after-context", arg: "NUM", help: "print NUM lines after each selected line", take: lines(&o.context.After)},
		{short: 'B', long: "before-context", arg: "NUM", help: "print NUM lines before each selected line", take: lines(&o.context.Before)},
		{short: 'C', long: "context", arg: "NUM", help: "print NUM lines on each side for which -A or -B is not given", take: lines(&o.context.Around)},
		{long: "passthru", alias: "passthrough", help: "print all lines, selected or not", turn: func(bool) {
			o.passthru = true
			o.context = pipeline.Context{}
		}},
		{
			long: "context-separator", negation: "no-context-separator", arg: "TEXT",
			help: `print TEXT between groups of lines, in place of --; \t and \xHH work`,
			take: optional(&o.groupSeparator, separator), turn: set(&o.groupSeparator, nil),
		},
	}
}

func summaryFlags(c *Command) []flag {
	o := &c.output
	json := func(on bool) {
		if on || c.mode == printJSON {
			set(&c.mode, printJSON)(on)
		}
	}
	return []flag{
		{short: 'c', long: "count", help: "print only the number of selected lines of each file", turn: set(&c.mode, countLines)},
		{long: "count-matches", help: "print only the number of matches in each file", turn: set(&c.mode, countMatches)},
		{long: "include-zero", negation: "no-include-zero", help: "print that number also where it is 0", turn: toggle(&o.dialect.IncludeZero)},
		{short: 'l', long: "files-with-matches", help: "print only the names of files with a selected line", turn: set(&c.mode, listMatching)},
		{long: "files-without-match", help: "print only the names of files without one", turn: set(&c.mode, listNotMatching)},
		{short: 'q', long: "quiet", help: "print nothing, and exit at the first selected line", turn: toggle(&o.quiet)},
		{long: "json", negation: "no-json", help: "print JSON Lines, with the figures of the search", turn: json},
		{long: "stats", negation: "no-stats", help: "end with the figures of the search", turn: toggle(&o.stats)},
	}
}

// force makes the turn function of a flag whose default depends on others, and that its negation turns off.
func force(field *output.When) func(bool) {
	return func(on bool) {
		*field = output.Never
		if on {
			*field = output.Always
		}
	}
}

// holds reports whether something is done, given whether it is by default.
func holds(when output.When, byDefault bool) bool {
	return when == output.Always || when == output.Auto && byDefault
}

// separator takes a text in which \t, \n, \r, \0, \\ and \xHH stand for bytes. Any other backslash is itself.
func separator(value string) (string, error) {
	if _, err := text(value); err != nil {
		return "", errors.New(`separator must be valid UTF-8 (use escape sequences to provide a separator that is not valid UTF-8)`)
	}
	var plain []byte
	for value != "" {
		b, size := unescapeByte(value)
		plain = append(plain, b)
		value = value[size:]
	}
	return string(plain), nil
}

// unescapeByte returns the first byte that a text stands for, and how much of the text that takes.
func unescapeByte(text string) (b byte, size int) {
	const hexSize = len(`\xHH`)
	if len(text) < 2 || text[0] != '\\' {
		return text[0], 1
	}
	if i := strings.IndexByte(`tnr0\`, text[1]); i >= 0 {
		return "\t\n\r\x00\\"[i], 2
	}
	if text[1] == 'x' && len(text) >= hexSize {
		if n, err := strconv.ParseUint(text[2:hexSize], 16, 8); err == nil {
			return byte(n), hexSize
		}
	}
	return text[0], 1
}

// pathSeparator returns nil for the system's own.
func pathSeparator(value string) (*byte, error) {
	plain, err := separator(value)
	switch {
	case err != nil || plain == "":
		return nil, err
	case len(plain) > 1:
		return nil, fmt.Errorf("A path separator must be exactly one byte, but the given separator is %d bytes: %s\n"+ //nolint:staticcheck // as ripgrep words it
			"In some shells on Windows '/' is automatically expanded. Use '//' instead.", len(plain), value)
	}
	return new(plain[0]), nil
}
