package cli

import (
	"time"

	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/search"
)

// settings are what the command line says, before any of it is weighed against the rest.
type settings struct {
	// config has the flags that are simply an option of the pipeline. The fields below
	// are those that resolve must first make something of.
	config pipeline.Config

	operands []string
	given    []*flag
	defaults []defaultUse
	files    flagFiles
	warnings []string

	patterns     patternList
	search       search.Options
	syntaxChosen bool
	log          logOptions

	maxCount      int64 // negative for no limit
	context       contextLines
	raw           bool
	encodingGiven bool
	replace       *string
	colour        output.When
	links         *output.LinkFormat
	types         filefilter.TypeTable
	label         string

	recursesByDefault bool // whether any -r is from the file of defaults, and gives way to piped input

	// These are for the command itself.
	timeout                          time.Duration
	noMessages, noProgress           bool
	showHelp, showVersion, showTypes bool
	explain, trace                   bool
}

// contextLines are the values of -B, -A and -C. One that is not given is negative.
type contextLines struct{ before, after, around int64 }

func (c contextLines) given() bool { return max(c.before, c.after, c.around) >= 0 }

// side returns the number of lines on one side, where -A and -B override -C.
func (c contextLines) side(own int64) int64 {
	if own < 0 {
		return c.around
	}
	return own
}

func standsInForGrep(name string) bool { return name == "grep" || name == "egrep" || name == "fgrep" }

// defaultSettings returns the settings of the program with the given name. Under
// one of GNU grep's names, sgrep is an exact stand-in for it.
func defaultSettings(name string) *settings {
	s := &settings{maxCount: -1, context: contextLines{before: -1, after: -1, around: -1}, label: stdinLabel, types: make(filefilter.TypeTable)}
	s.config.Dialer = network.DefaultDialer()
	s.config.Output.Format = output.Format{Separate: true, GroupSeparator: "--"}
	if !standsInForGrep(name) {
		return s
	}
	switch name {
	case "egrep":
		s.search.Syntax = search.Extended
	case "fgrep":
		s.search.Syntax = search.Fixed
	}
	s.syntaxChosen = name != "grep"
	s.raw = true
	s.colour = output.Never
	s.noProgress = true
	return s
}
