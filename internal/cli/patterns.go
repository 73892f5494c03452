package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/printer"
	"github.com/sgrep/sgrep/search"
)

// A patternList collects the patterns of a command line.
type patternList struct {
	given bool // by a flag, even if that was an empty file
	texts []string
	files []patternFile
}

// A patternFile is where texts[from:to] came from.
type patternFile struct {
	path     string
	from, to int
}

func (l *patternList) addArgument(text string) {
	l.given, l.texts = true, append(l.texts, strings.Split(text, "\n")...)
}

func (l *patternList) addFile(path string) error {
	lines, err := readLines(path)
	l.files = append(l.files, patternFile{path, len(l.texts), len(l.texts) + len(lines)})
	l.given, l.texts = true, append(l.texts, lines...)
	return err
}

// readLines returns the lines of a file that a flag names.
func readLines(path string) ([]string, error) {
	var (
		content []byte
		err     error
	)
	if path == stdinOperand {
		content, err = io.ReadAll(os.Stdin)
	} else {
		content, err = os.ReadFile(path)
	}
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %s", path, describe(err))
	case len(content) == 0:
		return nil, nil
	}
	return strings.Split(strings.TrimSuffix(string(content), "\n"), "\n"), nil
}

func (l *patternList) onlyEmpty() bool {
	return len(l.texts) > 0 && !slices.ContainsFunc(l.texts, func(text string) bool { return text != "" })
}

func (l *patternList) compile(opts search.Options) (*search.Pattern, error) {
	if opts.Syntax == search.Perl && slices.ContainsFunc(l.texts, func(text string) bool { return text != l.texts[0] }) {
		return nil, errors.New("the -P option only supports a single pattern; join them with |")
	}
	pattern, err := search.Compile(l.texts, opts)
	fault, ok := errors.AsType[*search.SyntaxError](err)
	if !ok {
		return pattern, err
	}
	where := ""
	for _, file := range l.files {
		if file.from <= fault.Index && fault.Index < file.to {
			where = fmt.Sprintf("%s:%d: ", file.path, fault.Index-file.from+1)
		}
	}
	return nil, &patternError{where + fault.Cause, l.texts[fault.Index], fault.Offset}
}

// A patternError is a fault that can be pointed at.
type patternError struct {
	message string
	pattern string
	offset  int
}

func (e *patternError) Error() string { return e.message }

// illustration returns the pattern around the fault, and under it a caret.
func (e *patternError) illustration() string {
	const reach = 36 // bytes on each side, so that it fits a terminal
	start, end := max(e.offset-reach, 0), min(e.offset+reach, len(e.pattern))
	for start > 0 && !utf8.RuneStart(e.pattern[start]) {
		start--
	}
	for end < len(e.pattern) && !utf8.RuneStart(e.pattern[end]) {
		end++
	}
	before, after := e.pattern[start:e.offset], e.pattern[e.offset:end]
	if start > 0 {
		before = "..." + before
	}
	if end < len(e.pattern) {
		after += "..."
	}
	before = string(printer.AppendEscaped(nil, before))
	indent := strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, before)
	return fmt.Sprintf("  %s%s\n  %s^\n", before, printer.AppendEscaped(nil, after), indent)
}
