package ripgrep

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf8"
)

func readPatterns(sources []patternSource) (patterns []string, _ error) {
	for i, s := range sources {
		if s.isFile && s.text == stdinOperand && slices.Contains(sources[:i], s) {
			return nil, errors.New("error reading -f/--file from stdin: stdin has already been consumed")
		}
		more, err := s.read()
		if err != nil {
			return nil, err
		}
		patterns = append(patterns, more...)
	}
	return withoutRepeatedGroups(patterns), nil
}

// withoutRepeatedGroups drops each pattern with a group that has come before, so that it takes no numbers or names.
func withoutRepeatedGroups(patterns []string) []string {
	seen := make(map[string]bool)
	return slices.DeleteFunc(patterns, func(pattern string) bool {
		if !strings.Contains(pattern, "(") {
			return false
		}
		repeated := seen[pattern]
		seen[pattern] = true
		return repeated
	})
}

func (s patternSource) read() (patterns []string, err error) {
	var content []byte
	name := s.text
	switch {
	case !s.isFile:
		return []string{s.text}, nil
	case s.text == stdinOperand:
		name = stdinLabel
		content, err = io.ReadAll(os.Stdin)
	default:
		content, err = os.ReadFile(s.text)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %s", name, describe(err))
	}
	for line := range strings.Lines(string(content)) {
		if text, ended := strings.CutSuffix(line, "\n"); ended {
			line = strings.TrimSuffix(text, "\r")
		}
		if !utf8.ValidString(line) {
			return nil, fmt.Errorf("%s:%d: %w", name, len(patterns)+1, notUTF8(line))
		}
		patterns = append(patterns, line)
	}
	return patterns, nil
}

func notUTF8(pattern string) error {
	var shown strings.Builder
	first := len(pattern)
	for i, r := range pattern {
		switch {
		case r == utf8.RuneError && !strings.HasPrefix(pattern[i:], string(r)):
			first = min(first, i)
			fallthrough
		case r < ' ':
			fmt.Fprintf(&shown, `\x%02X`, pattern[i])
		default:
			shown.WriteRune(r)
		}
	}
	const advice = `disable Unicode mode and use hex escape sequences to match arbitrary bytes in a pattern, e.g., '(?-u)\xFF'`
	return fmt.Errorf("found invalid UTF-8 in pattern at byte offset %d: %s (%s)", first, &shown, advice)
}
