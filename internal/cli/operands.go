package cli

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"

	"github.com/sgrep/sgrep/internal/input/bucket"
	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// What standard input is called as an operand, and in the output.
const (
	stdinOperand = "-"
	stdinLabel   = "(standard input)"
)

// patternsAndOperands takes the first operand for the pattern, unless a flag gives one. A question to a
// log that has no operand at all is put to every line.
func patternsAndOperands(s *settings) (patterns []patternSource, operands []string, _ error) {
	switch {
	case len(s.patterns) > 0 || s.config.ListFiles:
		return s.patterns, s.operands, nil
	case len(s.operands) == 0 && s.line.asksLog():
		return []patternSource{patternArgument("")}, nil, nil
	case len(s.operands) == 0:
		return nil, nil, usageError("")
	}
	return []patternSource{patternArgument(s.operands[0])}, s.operands[1:], nil
}

func checkConverter(program string) error {
	if program == "" {
		return nil
	}
	if _, err := exec.LookPath(program); err != nil {
		return fmt.Errorf("--pre: %s: %s; it must be one program, which is run without a shell", program, fsys.Describe(errors.Unwrap(err)))
	}
	return nil
}

func checkStdin(s *settings, operands []string) error {
	_, read := s.files[stdinOperand]
	listed := slices.ContainsFunc(s.lists, func(l source.List) bool { return l.File != nil })
	if listed && (read || slices.Contains(operands, stdinOperand)) {
		return errors.New("standard input cannot be the list of files and something else too")
	}
	return nil
}

// operandSources tells what each operand is.
func operandSources(s *settings, operands []string, json bool) []source.Source {
	c, sources := &s.config, make([]source.Source, len(operands))
	for i, text := range operands {
		switch {
		case text == stdinOperand:
			sources[i] = stdinSource(s, json)
		case isBucket(c, text):
			sources[i] = bucket.URL(text)
		case !c.Raw && !c.ListFiles && isRemote(text):
			sources[i] = source.URL(text)
		default:
			sources[i] = source.Path(text)
		}
	}
	return sources
}

func stdinSource(s *settings, json bool) source.Source {
	name := s.label
	switch {
	case s.config.ListFiles:
		name = stdinOperand
	case json && name == stdinLabel:
		name = "<stdin>" // as ripgrep has it
	}
	return source.Inherited{Name: name, File: os.Stdin}
}

// flagSources returns those that flags name.
func flagSources(s *settings) []source.Source {
	sources := slices.Clone(s.listeners)
	for _, list := range s.lists {
		list.URLs = !s.config.Raw
		sources = append(sources, list)
	}
	return sources
}

// claimingSources returns those that not all flags can go with.
func claimingSources(s *settings) []source.Source {
	sources := flagSources(s)
	if url, found := firstBucket(s); found {
		sources = append(sources, url)
	}
	return sources
}

func firstBucket(s *settings) (_ bucket.URL, found bool) {
	_, operands, _ := patternsAndOperands(s) // that there is no pattern is said later
	for _, text := range operands {
		if isBucket(&s.config, text) {
			return bucket.URL(text), true
		}
	}
	return "", false
}

// allSources supplies a source if there is none. That may be the working directory.
func allSources(s *settings, operands []source.Source, json bool) (_ []source.Source, implicitDot bool) {
	switch given := slices.Concat(operands, flagSources(s)); {
	case len(given) > 0:
		return given, false
	case s.config.Recursive() && (!s.recursesByDefault || !isRedirected(os.Stdin)):
		return []source.Source{source.Path(".")}, true
	}
	return []source.Source{stdinSource(s, json)}, false
}

// isRedirected reports whether a stream is a pipe or a file, and not a terminal or the null device.
func isRedirected(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice == 0
}

func isBucket(c *pipeline.Config, operand string) bool {
	return bucket.IsURL(operand) && !c.Raw && isRemote(operand)
}

// isRemote reports whether an operand is a URL. A file of that name comes first.
func isRemote(operand string) bool {
	if !network.IsURL(operand) {
		return false
	}
	_, err := os.Lstat(operand)
	return err != nil
}
