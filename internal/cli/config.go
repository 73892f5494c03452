package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"runtime"

	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/stream"
	"github.com/sgrep/sgrep/walk"
)

// What standard input is called as an operand, and in the output.
const (
	stdinOperand = "-"
	stdinLabel   = "(standard input)"
)

// errFutile tells that no line can be selected and nothing would be printed, so
// that, like GNU grep, sgrep does not even open the files.
var errFutile = errors.New("no line can be selected")

// A config is a search that is ready to run.
type config struct {
	roots     []string           // of the walk
	remotes   map[string]*remote // the roots that are network sources
	followed  []string
	live      liveOptions
	rules     *fileRules
	listFiles bool
	decoding  decode.Options
	walk      walk.Options
	pattern   *search.Pattern
	searcher  *stream.Searcher // nil if no line is wanted
	maxCount  int64
	windowed  bool   // whether lines are selected by their times
	shard     *shard // nil for all of the search

	report                   report
	format                   output.Options
	colour                   bool
	names                    when // automatic names what is found in a directory
	label                    string
	lineBuffered             bool
	noMessages               bool
	binary                   stream.Binary
	output                   fs.FileInfo // a file that must not be read, as it grows with each match
	warnings                 []string
	stats                    *stats // nil unless showStats or the format needs them
	showStats, showsProgress bool
}

// resolve weighs the settings against each other and the environment.
func (s *settings) resolve(console *console) (*config, error) {
	if len(s.patterns.sources) == 0 && !s.listFiles {
		if len(s.operands) == 0 {
			return nil, usageError("")
		}
		s.patterns.addArgument(s.operands[0])
		s.operands = s.operands[1:]
	}
	if err := s.checkConflicts(); err != nil {
		return nil, err
	}
	guess := !s.raw && !s.search.NullData // NULs that end lines look like UTF-16
	decoding := decode.Options{
		Decompress: !s.raw || s.rules.archives, Archives: s.rules.archives,
		Marks: !s.raw, GuessUTF16: guess && !s.encodingGiven, SplitAtCR: guess, Encoding: s.encoding,
	}
	if err := s.patterns.split(decoding); err != nil {
		return nil, err
	}
	locale := environment("LC_ALL", "LC_CTYPE", "LANG")
	s.search.Bytes, s.search.CRLF = locale == "C" || locale == "POSIX", !s.raw
	var err error
	if s.stream.Query, err = s.resolveQuery(); err == nil && s.shard != nil {
		err = s.checkShard()
	}
	if err != nil {
		return nil, err
	}
	// A live source is there to be read for as long as it sends, and figures need it all.
	if console.discards() && s.live.follow == followNothing && len(s.live.listen) == 0 && !s.showStats {
		s.report, s.format.JSON = max(s.report, reportNothing), false
	}
	if s.futile() && s.report != reportUnselected && !s.listFiles && !s.stream.Passthru && !s.format.JSON && !s.explain {
		return nil, errFutile
	}

	pattern, err := s.patterns.compile(s.search)
	if err != nil {
		return nil, err
	}
	if s.replace != nil {
		if s.format.Replace, err = output.ParseTemplate(*s.replace, pattern.Groups()); err != nil {
			return nil, fmt.Errorf("--replace: %w", err)
		}
	}
	s.threads = cmp.Or(s.threads, runtime.GOMAXPROCS(0))
	s.format.Numbers = s.format.Numbers || s.format.Columns || s.format.JSON
	decoding.SplitAtCR, decoding.ReadAhead = pattern.CRLF(), s.threads > 1

	c := &config{
		pattern:       pattern,
		live:          s.live,
		rules:         &s.rules,
		listFiles:     s.listFiles,
		decoding:      decoding,
		showStats:     s.showStats,
		showsProgress: !s.noProgress && s.report != reportStatus && console.errTerminal,
		maxCount:      s.maxCount,
		windowed:      s.log.windowed(),
		shard:         s.shard,
		report:        s.report,
		names:         s.names,
		label:         s.label,
		lineBuffered:  s.lineBuffered || console.terminal,
		noMessages:    s.noMessages,
		binary:        s.stream.Binary,
		warnings:      append(s.warnings, pattern.Warnings()...),
	}
	if s.showStats || s.format.JSON {
		c.stats = newStats()
	}
	if s.rules.skipped = c.stats.skip; s.format.JSON && c.label == stdinLabel {
		c.label = "<stdin>" // as ripgrep has it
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

// checkConflicts refuses the flags that cannot both be obeyed.
func (s *settings) checkConflicts() error {
	switch {
	case s.report == reportStatus:
		s.format.JSON = false
	case s.format.JSON && (s.report != reportLines || s.listFiles):
		return errors.New("--json prints lines, and cannot go with -c, -l, -L, --count-matches or --files")
	case s.format.JSON && (s.replace != nil || s.format.MaxColumns > 0):
		return errors.New("--json prints lines as they are, and cannot go with --replace or --max-columns")
	}
	if s.rules.archives && s.live.follow != followNothing {
		return errors.New("--archives cannot go with --follow")
	}
	if s.listFiles && (s.live.follow != followNothing || len(s.live.listen) > 0) {
		return errors.New("--files cannot go with --follow or --listen")
	}
	return nil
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
	opts.Any = s.report > reportMatches && (s.report != reportNothing || s.maxCount < 0)
	if s.report == reportMatches {
		if opts.Before, opts.After, opts.Passthru = 0, 0, false; opts.Binary == stream.HideBinary {
			opts.Binary = stream.BinaryIsText // nothing is printed that would need hiding
		}
	}
	opts.CheckUTF8 = !s.raw && !s.encodingGiven && s.patterns.beyondASCII()
	return opts
}
