package ripgrep

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/search"
)

type patternSettings struct {
	sources    []patternSource
	letterCase letterCase
	extent     search.Extent
	fixed      bool
	invert     bool
	multiline  bool
	nullData   bool
	maxCount   *int64
}

type letterCase uint8

const (
	exactCase letterCase = iota
	anyCase
	smartCase
)

func patternFlags(c *Command) []flag {
	p := &c.patterns
	pattern := func(value string) (patternSource, error) {
		value, err := text(value)
		return patternSource{text: value}, err
	}
	file := func(path string) (patternSource, error) { return patternSource{text: path, isFile: true}, nil }
	return []flag{
		{short: 'e', long: "regexp", arg: "PATTERN", help: "search for PATTERN; may be repeated", take: listed(&p.sources, pattern)},
		{short: 'f', long: "file", arg: "FILE", help: "search for each line of FILE; - is standard input", take: listed(&p.sources, file)},
		{short: 'F', long: "fixed-strings", negation: "no-fixed-strings", help: "read patterns as plain strings", turn: toggle(&p.fixed)},
		{short: 's', long: "case-sensitive", help: "tell upper from lower case (the default)", turn: set(&p.letterCase, exactCase)},
		{short: 'i', long: "ignore-case", help: "take upper and lower case as equal", turn: set(&p.letterCase, anyCase)},
		{short: 'S', long: "smart-case", help: "-i, unless a pattern has an upper-case letter", turn: set(&p.letterCase, smartCase)},
		{short: 'w', long: "word-regexp", help: "match only whole words", turn: set(&p.extent, search.WholeWord)},
		{short: 'x', long: "line-regexp", help: "match only whole lines", turn: set(&p.extent, search.WholeLine)},
		{short: 'v', long: "invert-match", negation: "no-invert-match", help: "select the lines that do not match", turn: toggle(&p.invert)},
		{short: 'U', long: "multiline", negation: "no-multiline", help: "let a match span lines", turn: toggle(&p.multiline)},
		{long: "null-data", help: "lines end with a NUL byte, in input and output", turn: toggle(&p.nullData)},
		{short: 'm', long: "max-count", arg: "NUM", help: "stop reading a file after NUM selected lines", take: optional(&p.maxCount, number)},
	}
}

// fillPatterns gets the patterns of the flags, or else the one among the operands.
func fillPatterns(c *Command, config *pipeline.Config, sources []patternSource) error {
	p, m := &c.patterns, &config.Matching
	for _, s := range sources {
		texts, err := s.read()
		if err != nil {
			return err
		}
		config.Patterns = append(config.Patterns, texts...)
	}
	m.Syntax = search.Perl
	if p.fixed {
		m.Syntax = search.Fixed
	}
	m.IgnoreCase = p.letterCase == anyCase
	m.SmartCase = p.letterCase == smartCase
	m.Extent = p.extent
	m.Multiline = p.multiline
	m.NullData = p.nullData
	config.Select.Invert = p.invert
	config.MaxCount = p.maxCount
	return nil
}

func (s patternSource) read() (patterns []string, err error) {
	var content []byte
	switch {
	case !s.isFile:
		return []string{s.text}, nil
	case s.text == stdinOperand:
		content, err = io.ReadAll(os.Stdin)
	default:
		content, err = os.ReadFile(s.text)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %s", s.text, describe(err))
	}
	for line := range strings.Lines(string(content)) {
		patterns = append(patterns, strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r"))
	}
	return patterns, nil
}
