package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/search"
)

// A patternList collects the patterns of a command line.
type patternList struct {
	sources []patternSource
	texts   []string // of all sources, once they are split
}

// A patternSource is an argument, or the content of the file at path.
type patternSource struct {
	path, content string
	first         int // the index in texts of its first pattern
}

func (l *patternList) addArgument(text string) {
	l.sources = append(l.sources, patternSource{content: text + "\n"})
}

func (l *patternList) addFile(files flagFiles, path string) error {
	content, err := files.read(path)
	l.sources = append(l.sources, patternSource{path: path, content: content})
	return err
}

// split cuts the sources into patterns. Files are decoded as the inputs are, but one
// that is valid UTF-8 needs no --encoding. For a multiline search, an argument is one pattern.
func (l *patternList) split(decoding decode.Options, multiline bool) error {
	for i, source := range l.sources {
		if source.path != "" {
			opts := decoding
			if utf8.ValidString(source.content) {
				opts.Encoding = nil
			}
			text, err := decodeAll(source.content, &opts)
			if err != nil {
				return fmt.Errorf("%s: %w", source.path, err)
			}
			source.content = text
			if opts.Marks {
				source.content = strings.ReplaceAll(text, "\r\n", "\n")
			}
		}
		l.sources[i].first = len(l.texts)
		if multiline && source.path == "" {
			l.texts = append(l.texts, strings.TrimSuffix(source.content, "\n"))
		} else {
			l.texts = append(l.texts, splitLines(source.content)...)
		}
	}
	return nil
}

func decodeAll(content string, opts *decode.Options) (string, error) {
	decoded, err := opts.Open(&input.Input{ReadCloser: io.NopCloser(strings.NewReader(content))})
	if err != nil {
		return "", err
	}
	defer decoded.Close()
	text, err := io.ReadAll(decoded)
	return string(text), err
}

// beyondASCII reports whether a pattern has such a character, or Perl's way to name one.
func (l *patternList) beyondASCII() bool {
	return slices.ContainsFunc(l.texts, func(text string) bool {
		return strings.Contains(text, `\x`) || strings.Contains(text, `\p`) || strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
	})
}

// all reports whether something holds for each pattern.
func (l *patternList) all(holds func(text string) bool) bool {
	return !slices.ContainsFunc(l.texts, func(text string) bool { return !holds(text) })
}

func (l *patternList) onlyEmpty() bool {
	return len(l.texts) > 0 && l.all(func(text string) bool { return text == "" })
}

func (l *patternList) compile(opts search.Options) (*search.Pattern, error) {
	pattern, err := search.Compile(l.texts, opts)
	fault, ok := errors.AsType[*search.SyntaxError](err)
	if !ok {
		return pattern, err
	}
	where := ""
	for _, source := range slices.Backward(l.sources) {
		if source.first <= fault.Index {
			if source.path != "" {
				where = fmt.Sprintf("%s:%d: ", source.path, fault.Index-source.first+1)
			}
			break
		}
	}
	return nil, &patternError{message: where + fault.Cause, pattern: l.texts[fault.Index], offset: fault.Offset}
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
	before = string(output.AppendEscaped(nil, before))
	indent := strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, before)
	return fmt.Sprintf("  %s%s\n  %s^\n", before, output.AppendEscaped(nil, after), indent)
}
