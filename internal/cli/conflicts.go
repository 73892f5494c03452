package cli

import (
	"cmp"
	"errors"
	"fmt"
	"os/exec"
	"slices"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// A usedFlag is a flag, and whether it was given.
type usedFlag struct {
	given bool
	name  string
}

// refuse returns an error if a flag is given with any of the others.
func (f usedFlag) refuse(why string, others ...usedFlag) error {
	for _, other := range others {
		if f.given && other.given {
			return fmt.Errorf("%s cannot go with %s: %s", f.name, other.name, why)
		}
	}
	return nil
}

// conflict returns an error if there are flags that do not go together. It changes nothing.
func (s *settings) conflict() error {
	return cmp.Or(s.checkConflicts(), s.checkMatching(), s.checkQuestions(), s.checkShard())
}

// checkConflicts refuses the flags that cannot both be obeyed.
func (s *settings) checkConflicts() error {
	c := &s.config
	switch {
	case c.Output.Report == output.FirstAnswer:
	case s.json() && (c.Output.Report != output.Lines || c.ListFiles):
		return errors.New("--json prints lines, and cannot go with -c, -l, -L, --count-matches or --files")
	case s.json() && (s.replace != nil || c.Output.Format.MaxColumns > 0):
		return errors.New("--json prints lines as they are, and cannot go with --replace or --max-columns")
	}
	if c.Files.Archives && c.Follow != pipeline.FollowNothing {
		return errors.New("--archives cannot go with --follow")
	}
	if c.ListFiles && s.hasLiveFlags() {
		return errors.New("--files cannot go with --follow or --listen")
	}
	var (
		follow = usedFlag{c.Follow != pipeline.FollowNothing, "--follow"}
		lists  = usedFlag{len(c.Lists) > 0, "--files-from"}
		order  = usedFlag{c.Order != pipeline.ByName, "--order"}
	)
	return cmp.Or(
		follow.refuse("it reads the files that are named as they grow, all at once", lists, order, usedFlag{c.Converter.Program != "", "--pre"}),
		usedFlag{c.IdleTimeout > 0, "--idle-timeout"}.refuse("it is about live input; give --timeout", lists, usedFlag{c.Converter.Program != "", "--pre"}),
		usedFlag{c.Shard.Count > 0, "--shard"}.refuse("each shard must find the same files in the same order", lists, order),
	)
}

// checkMatching refuses the ways of matching that do not go together.
func (s *settings) checkMatching() error {
	switch opts := &s.search; {
	case opts.IgnoreAccents && opts.Bytes:
		return errors.New("--ignore-accents needs a UTF-8 locale; for text in another encoding, give --encoding too")
	case opts.IgnoreAccents && opts.Fuzzy > 0:
		return errors.New("--fuzzy cannot go with --ignore-accents")
	}
	c := &s.config
	multiline := usedFlag{s.search.Multiline, "--multiline"}
	return cmp.Or(
		multiline.refuse("it finds strings within a line", usedFlag{s.search.Fuzzy > 0, "--fuzzy"}),
		multiline.refuse("a match can span newlines there anyway", usedFlag{s.search.NullData, "-z (--null-data)"}),
		multiline.refuse("a value must fit on one line; give --fields", usedFlag{c.Top > 0 && c.Output.Format.Fields == nil, "--top"}),
		multiline.refuse("an excerpt cannot show lines that are joined", usedFlag{s.replace != nil && c.Output.Format.MaxColumns > 0, "--replace and --max-columns"}),
	)
}

// checkSources refuses a converter that is not there, and two uses of standard input.
func (s *settings) checkSources() error {
	if program := s.config.Converter.Program; program != "" {
		if _, err := exec.LookPath(program); err != nil {
			return fmt.Errorf("--pre: %s: %s; it must be one program, which is run without a shell", program, describe(errors.Unwrap(err)))
		}
	}
	_, read := s.files[stdinOperand]
	listed := slices.ContainsFunc(s.config.Lists, func(l pipeline.List) bool { return l.Kind == pipeline.Inherited })
	if listed && (read || slices.Contains(s.operands, stdinOperand)) {
		return errors.New("standard input cannot be the list of files and something else too")
	}
	return nil
}
