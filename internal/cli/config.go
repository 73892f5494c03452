package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"

	"github.com/fatih/color"

	"github.com/sgrep/sgrep/internal/printer"
	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/stream"
	"github.com/sgrep/sgrep/walk"
)

// stdinOperand names standard input.
const stdinOperand = "-"

// errFutile tells that no line can be selected and nothing would be printed, so
// that, like GNU grep, sgrep does not even open the files.
var errFutile = errors.New("no line can be selected")

// A config is a search that is ready to run.
type config struct {
	roots       []string        // of the walk
	urls        map[string]bool // the roots that are network sources
	followed    []string
	live        liveOptions
	implicitDot bool // whether the root is ".", and was not written
	walk        walk.Options
	searcher    *stream.Searcher // nil if no line is wanted
	maxCount    int64

	report       report
	format       printer.Options
	colour       bool
	names        when // automatic names what is found in a directory
	label        string
	lineBuffered bool
	noMessages   bool
	noticeBinary bool        // whether to say that a binary file matches
	output       fs.FileInfo // a file that must not be read, as it grows with each match
	warnings     []string
}

// resolve weighs the settings against each other and the environment.
func (s *settings) resolve(console *console) (*config, error) {
	if !s.patterns.given {
		if len(s.operands) == 0 {
			return nil, usageError("")
		}
		s.patterns.addArgument(s.operands[0])
		s.operands = s.operands[1:]
	}
	// A live source is there to be read for as long as it sends.
	if console.discards() && s.live.follow == followNothing && len(s.live.listen) == 0 {
		s.report = max(s.report, reportNothing)
	}
	if s.futile() && s.report != reportUnselected {
		return nil, errFutile
	}

	locale := environment("LC_ALL", "LC_CTYPE", "LANG")
	s.search.Bytes = locale == "C" || locale == "POSIX"
	pattern, err := s.patterns.compile(s.search)
	if err != nil {
		return nil, err
	}
	s.threads = cmp.Or(s.threads, runtime.GOMAXPROCS(0))

	c := &config{
		live:         s.live,
		maxCount:     s.maxCount,
		report:       s.report,
		names:        s.names,
		label:        s.label,
		lineBuffered: s.lineBuffered || console.terminal,
		noMessages:   s.noMessages,
		noticeBinary: s.stream.Binary == stream.HideBinary,
		warnings:     append(s.warnings, pattern.Warnings()...),
	}
	if s.maxCount != 0 {
		c.searcher = stream.New(pattern, s.streamOptions())
	}
	if s.report == reportLines && s.maxCount != 1 {
		c.output = console.regularFile()
	}
	s.resolveRoots(c)
	s.resolveFormat(c, console, pattern.Terminator())
	return c, nil
}

func (s *settings) futile() bool {
	if s.stream.Invert {
		return s.maxCount == 0 || s.patterns.onlyEmpty() && s.search.Extent == search.Anywhere
	}
	return s.maxCount == 0 || len(s.patterns.texts) == 0
}

// context returns the number of lines on a side, where -A and -B override -C.
func (s *settings) context(side int64) int64 {
	if side < 0 {
		return s.around
	}
	return side
}

func (s *settings) streamOptions() stream.Options {
	opts := s.stream
	opts.MaxCount, opts.Threads, opts.Numbers = s.maxCount, s.threads, s.format.Numbers
	opts.Before, opts.After = s.context(s.before), s.context(s.after)
	// With -m, standard input must be left after that many lines, seen or not.
	opts.Any = s.report > reportCount && (s.report != reportNothing || s.maxCount < 0)
	return opts
}

func (s *settings) resolveRoots(c *config) {
	recursive := s.directories == recurseDirectories
	switch c.roots = s.operands; {
	case len(c.roots)+len(s.live.listen) > 1 && c.names == automatic:
		c.names = always
	case len(c.roots)+len(s.live.listen) > 0:
	case recursive:
		c.roots, c.implicitDot = []string{"."}, true
	default:
		c.roots = []string{stdinOperand}
	}
	c.walk = walk.Options{
		Threads:     s.threads,
		Flat:        !recursive,
		FollowLinks: s.followLinks,
		Devices:     s.devices == readDevices,
		Opaque:      func(root string) bool { return root == stdinOperand || c.urls[root] },
		Keep: func(name string, kind fs.FileMode, root bool) bool {
			if kind.IsDir() {
				return s.directories != skipDirectories && (root && c.implicitDot || s.dirs.keeps(name))
			}
			return (kind.IsRegular() || !root || s.devices != skipDevices) && s.files.keeps(name)
		},
	}

	c.urls = make(map[string]bool)
	operands := c.roots
	c.roots = nil
	for _, operand := range operands {
		if !s.raw && isRemote(operand) {
			c.urls[operand] = true
		}
		if s.live.follow != followNothing && c.followable(operand) {
			c.followed = append(c.followed, operand)
		} else {
			c.roots = append(c.roots, operand)
		}
	}
}

func (s *settings) resolveFormat(c *config, console *console, terminator byte) {
	c.format = s.format
	c.format.Terminator, c.format.Invert = terminator, s.stream.Invert
	c.format.Separate = s.format.Separate && max(s.before, s.after, s.around) >= 0
	c.format.Escape = console.terminal && !s.raw
	c.format.OnlyUTF8 = s.raw && !s.search.Bytes && s.stream.Binary != stream.BinaryIsText

	// NoColor covers NO_COLOR, TERM=dumb and output that is no terminal.
	if c.colour = s.colour == always || s.colour == automatic && !color.NoColor; !c.colour {
		return
	}
	spec := os.Getenv("GREP_COLORS")
	c.format.Palette = printer.NewPalette(spec)
	if legacy := os.Getenv("GREP_COLOR"); legacy != "" && printer.ValidParameters(legacy) {
		if palette := printer.NewPalette("mt=" + legacy + ":" + spec); palette != c.format.Palette {
			c.format.Palette = palette
			c.warnings = append(c.warnings, fmt.Sprintf("GREP_COLOR='%s' is deprecated; use GREP_COLORS='mt=%[1]s'", legacy))
		}
	}
}
