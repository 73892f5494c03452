package cli

import (
	"errors"
	"os"
	"slices"

	"golang.org/x/term"

	"github.com/sgrep/sgrep/internal/hint"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/totals"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// A hinter gives a run one hint at most. A nil hinter gives none.
type hinter struct {
	console *console
	command hint.Command
	done    bool
}

// newHinter returns nil unless a person is likely to read standard error, and has asked for sgrep.
func newHinter(console *console, args []string) *hinter {
	if !console.errTerminal || standsInForGrep(console.name) {
		return nil
	}
	return &hinter{console: console, command: hint.Command{Program: console.name, Args: args}}
}

// afterRefusal is for the error that has ended the run. One that comes after the start of the search gets no hint.
func (h *hinter) afterRefusal(err error) {
	if h == nil || h.command.Plan != nil {
		return
	}
	c, flags := &h.command, allFlags()
	line, _ := normalise(flags, c.Args, flagsComeFirst()) // any error is err
	h.describe(&line)
	c.Err = err
	c.ToFile = h.console.regularFile() != nil
	for _, f := range flags {
		if !f.letterOnly && f.help != "" {
			c.LongNames = append(c.LongNames, f.long)
		}
	}
	if e, ok := errors.AsType[*unknownFlagError](err); ok {
		c.Unknown = e.flag
		c.Rejected.At = e.at
	}
	if e, ok := errors.AsType[*settingError](err); ok {
		if e.setting.origin != "" {
			return // the fault is not in the command line
		}
		c.Rejected = flagForHint(e.setting)
	}
	h.give(hint.Refused)
}

// beforeSearch also has the start of standard input kept, if a hint about fields may need it.
func (h *hinter) beforeSearch(s *settings, plan *pipeline.Plan) {
	if h == nil {
		return
	}
	c := &h.command
	h.describe(&s.line)
	c.Plan = plan
	c.Keyboard = term.IsTerminal(int(os.Stdin.Fd()))
	c.Screen = h.console.terminal
	h.give(hint.Starting)
	h.done = h.done || s.summary == output.FirstAnswer // to find nothing is the usual answer to a script's test
	if h.done || len(s.log.Where) == 0 && s.entryOptions().Fields == nil {
		return
	}
	for i, each := range plan.Sources {
		if stdin, ok := each.(source.Inherited); ok && c.Piped == nil {
			c.Piped = new(hint.Head)
			stdin.Copy = c.Piped
			plan.Sources[i] = stdin
		}
	}
}

// note takes the cause of a message about an input.
func (h *hinter) note(err error) {
	if h == nil {
		return
	}
	var paths []string
	if e, ok := errors.AsType[*logs.NoFieldsError](err); ok {
		paths = e.Paths
	}
	if e, ok := errors.AsType[*pipeline.UnseenFieldError](err); ok {
		paths = []string{e.Path}
	}
	if e, ok := errors.AsType[*totals.UnseenFieldError](err); ok {
		paths = []string{e.Path}
	}
	for _, path := range paths {
		if lacking := &h.command.Lacking; len(*lacking) < fields.MaxPaths && !slices.Contains(*lacking, path) {
			*lacking = append(*lacking, path)
		}
	}
}

func (h *hinter) afterSearch(summary *pipeline.Summary) {
	if h == nil {
		return
	}
	var now hint.Moment
	if !summary.Selected {
		now |= hint.FoundNothing
	}
	if summary.Failures > 0 {
		now |= hint.Failed
	}
	if len(h.command.Lacking) > 0 {
		now |= hint.LackedFields
	}
	h.give(now)
}

func (h *hinter) give(now hint.Moment) {
	if h.done || now == 0 {
		return
	}
	if text := hint.For(&h.command, now); text != "" {
		h.console.message("hint: " + text)
		h.done = true
	}
}

func (h *hinter) describe(line *commandLine) {
	c := &h.command
	c.AsksLog = line.asksLog()
	for _, s := range line.settings {
		c.Flags = append(c.Flags, flagForHint(s))
	}
	for i, text := range line.operands {
		c.Operands = append(c.Operands, hint.Operand{Text: text, At: line.operandsAt[i]})
	}
}

func flagForHint(s setting) hint.Flag {
	return hint.Flag{Long: s.flag.long, Value: s.value, Bare: s.bare, At: s.at}
}
