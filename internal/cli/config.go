package cli

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/search"
)

// errFutile tells that no line can be selected and nothing would be printed, so
// that, like GNU grep, sgrep does not even open the files.
var errFutile = errors.New("no line can be selected")

// resolve weighs the settings against each other and the environment, and completes the config.
func (s *settings) resolve(console *console) (*pipeline.Config, error) {
	c := &s.config
	if len(s.patterns.sources) == 0 && !c.ListFiles {
		if len(s.operands) == 0 {
			return nil, usageError("")
		}
		s.patterns.addArgument(s.operands[0])
		s.operands = s.operands[1:]
	}
	if c.Output.Report == output.FirstAnswer {
		c.Output.Format.Syntax = output.Text
	}
	if err := cmp.Or(s.checkConflicts(), s.checkSources()); err != nil {
		return nil, err
	}
	s.resolveDecoding()
	if err := s.patterns.split(c.Decoding, s.search.Multiline); err != nil {
		return nil, err
	}
	s.resolveLocale(currentLocale())
	if err := s.checkMatching(); err != nil {
		return nil, err
	}
	if err := s.resolveSelection(); err != nil {
		return nil, err
	}
	if err := cmp.Or(s.checkQuestions(), s.checkShard()); err != nil {
		return nil, err
	}
	// A live source is there to be read for as long as it sends, and figures need it all.
	if console.discards() && !s.hasLiveFlags() && !c.Totals {
		c.Output.Report = max(c.Output.Report, output.Nothing)
		c.Output.Format.Syntax = output.Text
	}
	if s.futile() {
		return nil, errFutile
	}

	var err error
	c.Pattern, err = s.patterns.compile(s.search)
	if err != nil {
		return nil, err
	}
	s.warnings = append(s.warnings, c.Pattern.Warnings()...)
	if s.replace != nil {
		c.Output.Format.Replace, err = output.ParseTemplate(*s.replace, c.Pattern.Groups())
		if err != nil {
			return nil, fmt.Errorf("--replace: %w", err)
		}
	}
	c.Threads = cmp.Or(c.Threads, runtime.GOMAXPROCS(0))
	s.resolveOperands()
	s.resolveOutput(console)
	s.resolveChart(console)
	return c, nil
}

func (s *settings) json() bool { return s.config.Output.Format.Syntax == output.JSON }

func (s *settings) hasLiveFlags() bool {
	return s.config.Follow != pipeline.FollowNothing || len(s.config.Listen) > 0
}

// resolveDecoding settles how bytes become text, in the inputs and in the patterns.
func (s *settings) resolveDecoding() {
	guess := !s.raw && !s.search.NullData // NULs that end lines look like UTF-16
	d := &s.config.Decoding
	d.Decompress = !s.raw || s.config.Files.Archives
	d.Marks = !s.raw
	d.GuessUTF16 = guess && !s.encodingGiven
	d.SplitAtCR = guess
	d.Declared = !s.raw && !s.encodingGiven

	s.search.CRLF = !s.raw
	s.config.Dialer.Raw = s.raw
}

// resolveSelection settles which lines are selected, beside the pattern.
func (s *settings) resolveSelection() (err error) {
	opts := &s.config.Select
	s.config.SelectNothing = s.maxCount == 0
	opts.MaxCount = s.maxCount
	opts.Before = s.context.side(s.context.before)
	opts.After = s.context.side(s.context.after)
	opts.CheckUTF8 = !s.raw && !s.encodingGiven && !s.config.PatternIsNotUTF8 && (s.patterns.beyondASCII() || s.search.IgnoreAccents)
	opts.Query, err = s.resolveQuery()
	return err
}

func (s *settings) futile() bool {
	c := &s.config
	switch {
	case c.Output.Report == output.NameIfUnselected, c.ListFiles, c.Select.Passthru, s.json(), s.explain:
		return false
	case c.Select.Invert:
		return c.SelectNothing || s.patterns.onlyEmpty() && s.search.Extent == search.Anywhere
	}
	return c.SelectNothing || len(s.patterns.texts) == 0
}
