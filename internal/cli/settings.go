package cli

import (
	"time"

	"golang.org/x/text/encoding"

	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/stream"
)

// settings are what the command line says, before any of it is weighed against
// the rest. Where a flag is simply an option of a package, it is set there.
type settings struct {
	operands []string
	given    []flag
	warnings []string

	patterns     patternList
	search       search.Options
	syntaxChosen bool

	rules     fileRules
	listFiles bool
	threads   int
	live      liveOptions
	log       logOptions
	shard     *shard

	stream                stream.Options
	maxCount              int64 // negative for no limit
	before, after, around int64 // negative if not given
	raw                   bool
	encoding              encoding.Encoding
	encodingGiven         bool

	report       report
	format       output.Options
	replace      *string
	names        when
	colour       when
	label        string
	lineBuffered bool
	noMessages   bool

	showStats, noProgress bool

	showHelp, showVersion, showTypes bool
	explain, trace                   bool
}

type when uint8

const (
	automatic when = iota
	always
	never
)

type directoryAction uint8

const (
	readDirectories directoryAction = iota
	recurseDirectories
	skipDirectories
)

type deviceAction uint8

const (
	readDeviceOperands deviceAction = iota
	readDevices
	skipDevices
)

// A report is what is printed of an input. Later ones override earlier ones.
type report uint8

const (
	reportLines      report = iota
	reportCount             // -c
	reportMatches           // --count-matches
	reportSelected          // -l
	reportUnselected        // -L
	reportNothing           // the output is thrown away
	reportStatus            // -q
)

func (r report) lists() bool { return r == reportSelected || r == reportUnselected }

// defaultSettings returns the settings of the program with the given name. Under
// one of GNU grep's names, sgrep is an exact stand-in for it.
func defaultSettings(name string) *settings {
	s := &settings{
		maxCount: -1, before: -1, after: -1, around: -1,
		live:   liveOptions{dialer: network.Dialer{ConnectTimeout: 10 * time.Second, Retries: 3}},
		rules:  fileRules{maxDepth: -1},
		label:  stdinLabel,
		format: output.Options{Separate: true, GroupSeparator: "--"},
	}
	switch name {
	case "grep":
	case "egrep":
		s.search.Syntax, s.syntaxChosen = search.Extended, true
	case "fgrep":
		s.search.Syntax, s.syntaxChosen = search.Fixed, true
	default:
		return s
	}
	s.raw, s.colour, s.noProgress = true, never, true
	return s
}
