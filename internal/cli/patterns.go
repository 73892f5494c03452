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

// A patternSource is an argument, or the content of the file at path.
type patternSource struct{ path, content string }

func patternArgument(text string) patternSource { return patternSource{content: text + "\n"} }

// A patternList is the patterns of a command line, and where they come from.
type patternList struct {
	texts  []string
	starts []sourceStart
}

type sourceStart struct {
	path  string
	index int // in texts, of its first pattern
}

// splitPatterns cuts the sources into patterns. For a multiline search, an argument is one pattern.
func splitPatterns(sources []patternSource, decoding decode.Options, multiline bool) (l patternList, _ error) {
	for _, s := range sources {
		l.starts = append(l.starts, sourceStart{path: s.path, index: len(l.texts)})
		switch {
		case s.path != "":
			text, err := decodePatterns(s.content, decoding)
			if err != nil {
				return l, fmt.Errorf("%s: %w", s.path, err)
			}
			l.texts = append(l.texts, splitLines(text)...)
		case multiline:
			l.texts = append(l.texts, strings.TrimSuffix(s.content, "\n"))
		default:
			l.texts = append(l.texts, splitLines(s.content)...)
		}
	}
	return l, nil
}

// decodePatterns decodes a file as the inputs are, but one that is valid UTF-8 needs no --encoding.
func decodePatterns(content string, opts decode.Options) (string, error) {
	if utf8.ValidString(content) {
		opts.Encoding = nil
	}
	text, err := decodeAll(content, &opts)
	if opts.Marks {
		text = strings.ReplaceAll(text, "\r\n", "\n")
	}
	return text, err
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

// locate makes a fault in one of the patterns a [*patternError]. It returns any other error as it is.
func (l *patternList) locate(err error) error {
	fault, ok := errors.AsType[*search.SyntaxError](err)
	if !ok {
		return err
	}
	where := ""
	for _, start := range slices.Backward(l.starts) {
		if start.index <= fault.Index {
			if start.path != "" {
				where = fmt.Sprintf("%s:%d: ", start.path, fault.Index-start.index+1)
			}
			break
		}
	}
	return &patternError{message: where + fault.Cause, pattern: l.texts[fault.Index], fault: fault}
}

// A patternError is a fault that can be pointed at.
type patternError struct {
	message string
	pattern string
	fault   *search.SyntaxError
}

func (e *patternError) Error() string { return e.message }

func (e *patternError) Unwrap() error { return e.fault }

// illustration returns the pattern around the fault, and under it a caret.
func (e *patternError) illustration() string {
	const reach = 36 // bytes on each side, so that it fits a terminal
	start, end := max(e.fault.Offset-reach, 0), min(e.fault.Offset+reach, len(e.pattern))
	for start > 0 && !utf8.RuneStart(e.pattern[start]) {
		start--
	}
	for end < len(e.pattern) && !utf8.RuneStart(e.pattern[end]) {
		end++
	}
	before, after := e.pattern[start:e.fault.Offset], e.pattern[e.fault.Offset:end]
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
