package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime/debug"
	"slices"

	"golang.org/x/term"

	"github.com/sgrep/sgrep/internal/combine"
	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/partial"
)

const pipeThemIn = "; with a pattern, --combine takes the other operands for the logs, and the partial results must be piped in"

// A flagRole is what a flag is to --combine.
type flagRole uint8

const (
	ofSearch  flagRole = iota // it belongs to the shards, and is only compared with theirs
	ofFiles                   // it finds the partial results, unless the command line names the logs
	ofResult                  // it says how the result is shown, whatever the shards were given
	ofMachine                 // it counts as a default too. No partial result has it, as it may hold a secret
	ofProcess                 // it changes no result by itself
)

func roleOf(f *flag) flagRole {
	switch f.long {
	case "recursive", "dereference-recursive", "archives", "files-from", "files0-from", "include", "exclude", "exclude-dir", "glob", "iglob", "max-depth":
		return ofFiles
	case "json", "top":
		return ofResult
	case "color", "threads", "header", "send", "cacert", "insecure", "retries", "connect-timeout", "no-sign-request", "request-payer":
		return ofMachine
	case "combine", "shard", "no-config", "no-progress", "line-buffered", "sorted", "no-index":
		return ofProcess
	}
	if f.undoes != nil { // what it undoes is compared in its place
		return ofProcess
	}
	return ofSearch
}

// hasRole reports whether the command line has a flag in some role.
func (c *commandLine) hasRole(role flagRole) bool {
	return slices.ContainsFunc(c.settings, func(s setting) bool { return roleOf(s.flag) == role })
}

// runCombine prints what one search would have, from the partial results in the operands.
func runCombine(given *settings, console *console) (status int, err error) {
	if given.line.has("shard") {
		return statusTrouble, errors.New("--shard cannot go with --combine, which adds up all shards")
	}
	repeated, err := repetitionIn(given)
	if err != nil {
		return statusTrouble, err
	}
	s, err := settingsToCombine(given, repeated, console.name)
	if err != nil {
		return statusTrouble, err
	}
	if environment("GOGC") == "" {
		debug.SetGCPercent(fieldsGCPercent)
	}
	inputs := s.config
	inputs.Sources, inputs.Files.ImplicitDot = allSources(s, operandSources(s, s.operands, false), false)
	if _, piped := inputs.Sources[0].(source.Inherited); piped && console.hints != nil && term.IsTerminal(int(os.Stdin.Fd())) {
		console.message("hint: reading standard input: pipe the partial results in, or name their files")
	}
	opts := combine.Options{
		View:     partial.View{Rows: s.top, JSON: s.json(), Screen: screenOf(console, currentLocale().isASCII())},
		Terminal: console.terminal,
		Palette:  func(ofShards string) output.Palette { return paletteToCombine(s, ofShards) },
		Check:    repeated.check,
	}
	summary, err := combine.Run(context.Background(), inputs, opts, reporter{console: console})
	if errors.Is(err, combine.ErrNothing) && repeated.ofLogs && len(repeated.operands) > 0 {
		err = errors.New("standard input has no partial result" + pipeThemIn)
	}
	return statusOf(s, &summary, err)
}

// A repetition is what the command line of --combine repeats of that of the shards.
type repetition struct {
	given    *settings
	patterns []patternSource // if there are any, it is the whole search
	operands []string        // the rest of those
	ofLogs   bool            // whether they and the flags for files are the search's, so that the partial results are piped in
}

// repetitionIn tells the pattern from the files, and logs from partial results. It must not take logs for those, as they may be huge.
func repetitionIn(s *settings) (*repetition, error) {
	const mostProbed = 8
	r := &repetition{given: s, patterns: s.patterns, operands: s.operands}
	searches := s.line.hasRole(ofSearch)
	if (searches || s.top > 0) && len(r.patterns) == 0 && len(r.operands) > 0 && !namesInput(r.operands[0]) {
		r.patterns = []patternSource{patternArgument(r.operands[0])}
		r.operands = r.operands[1:]
	}
	listsStdin := slices.ContainsFunc(s.lists, func(l source.List) bool { return l.File != nil })
	switch {
	case listsStdin, slices.Contains(r.operands, stdinOperand):
	case len(r.patterns) == 0:
		r.ofLogs = searches && len(r.operands)+len(s.lists) == 0 && isRedirected(os.Stdin)
	case slices.ContainsFunc(r.operands[:min(len(r.operands), mostProbed)], startsWithPart):
	case isRedirected(os.Stdin):
		r.ofLogs = true
	case len(s.patterns) == 0:
		return nil, fmt.Errorf("'%s' is no file, so it was taken for the pattern%s", s.operands[0], pipeThemIn)
	default:
		return nil, errors.New("no operand is a plain file with a partial result" + pipeThemIn)
	}
	return r, nil
}

func namesInput(operand string) bool {
	_, err := os.Lstat(operand)
	return operand == stdinOperand || network.IsURL(operand) || err == nil || errors.Is(err, fs.ErrPermission)
}

// startsWithPart reports whether a path is a regular file with a line of a partial result near its start.
func startsWithPart(path string) bool {
	const near = 64 << 10
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, near)) // what could be read is enough
	_, err = new(partial.Line).Cut(start)
	return !errors.Is(err, partial.ErrNoLine)
}

// repeats reports whether a flag is compared with those of the shards, and has no other effect.
func (r *repetition) repeats(f *flag) bool {
	return roleOf(f) == ofSearch || roleOf(f) == ofFiles && r.ofLogs
}

// settingsToCombine leaves out what belongs to the shards. Defaults that pick files are left out too, as they are meant for searches.
func settingsToCombine(s *settings, r *repetition, name string) (*settings, error) {
	line := commandLine{settings: slices.DeleteFunc(slices.Clone(s.line.settings), func(given setting) bool { return r.repeats(given.flag) })}
	if !r.ofLogs {
		line.operands = r.operands
	}
	var defaults []setting
	for _, d := range s.defaults {
		if d.applied && roleOf(d.flag) == ofMachine {
			defaults = append(defaults, d.setting)
		}
	}
	p := parser{name: name, line: line, files: s.files}
	return p.settingsWith(defaults)
}

// paletteToCombine lets the shards' --color count, unless the command line has its own.
func paletteToCombine(s *settings, ofShards string) (palette output.Palette) {
	when := s.colour
	if given, ok := map[string]output.When{"always": output.Always, "never": output.Never}[ofShards]; ok && !s.line.has("color") {
		when = given
	}
	if wantsColour(when) {
		palette, _ = paletteOfEnvironment()
	}
	return palette
}
