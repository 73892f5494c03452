package cli

import (
	"errors"
	"strconv"

	"github.com/sgrep/sgrep/search"
)

func patternFlags() []flag {
	return []flag{
		{
			short: 'E', long: "extended-regexp",
			help:  "read patterns as extended regular expressions",
			apply: useSyntax(search.Extended),
		},
		{
			short: 'F', long: "fixed-strings", aliases: []string{"fixed-regexp"},
			help:  "read patterns as plain strings",
			apply: useSyntax(search.Fixed),
		},
		{
			short: 'G', long: "basic-regexp",
			help:  "read patterns as basic regular expressions (the default)",
			apply: useSyntax(search.Basic),
		},
		{
			short: 'P', long: "perl-regexp",
			help:  "read patterns as Perl regular expressions",
			apply: useSyntax(search.Perl),
		},
		{
			short: 'e', long: "regexp", arg: "PATTERNS",
			help:  "search for PATTERNS, one on each line; may be repeated",
			apply: with(func(s *settings, text string) { s.patterns = append(s.patterns, patternArgument(text)) }),
		},
		{
			short: 'f', long: "file", arg: "FILE",
			help:  "search for each line of FILE; - is standard input",
			apply: addPatternFile,
		},
		{
			short: 'i', long: "ignore-case",
			help:  "take upper and lower case as equal",
			apply: setCase(search.Options{IgnoreCase: true}),
		},
		{short: 'y', long: "y", letterOnly: true, apply: setCase(search.Options{IgnoreCase: true})},
		{long: "no-ignore-case", help: "undo an earlier -i or -S", apply: setCase(search.Options{})},
		{
			short: 'S', long: "smart-case", own: true,
			help:  "-i, unless a pattern has an upper-case letter",
			apply: setCase(search.Options{SmartCase: true}),
		},
		{
			long: "ignore-accents", own: true, generation: 2,
			help:  "let letters match whatever their accents",
			apply: do(func(s *settings) { s.config.Matching.IgnoreAccents = true }),
		},
		{
			long: "fuzzy", own: true, generation: 2, arg: "NUM", implied: "1",
			help:  "match strings with up to NUM (1) characters inserted, deleted or replaced",
			apply: checked("fuzzy", setFuzzy),
		},
		{
			long: "multiline", own: true, generation: 2,
			help:  "let a match span lines; \\n matches a line end",
			apply: do(func(s *settings) { s.config.Matching.Multiline = true }),
		},
		{short: 'w', long: "word-regexp", help: "match only whole words", apply: extendTo(search.WholeWord)},
		{short: 'x', long: "line-regexp", help: "match only whole lines", apply: extendTo(search.WholeLine)},
		{
			short: 'v', long: "invert-match",
			help:  "select the lines that do not match",
			apply: do(func(s *settings) { s.config.Select.Invert = true }),
		},
		{
			short: 'z', long: "null-data",
			help:  "lines end with a NUL byte, in input and output",
			apply: do(func(s *settings) { s.config.Matching.NullData = true }),
		},
	}
}

func addPatternFile(s *settings, path string) error {
	content, err := s.files.read(path)
	s.patterns = append(s.patterns, patternSource{path: path, content: content})
	return err
}

func useSyntax(syntax search.Syntax) func(*settings, string) error {
	return func(s *settings, _ string) error {
		if s.syntaxChosen && s.config.Matching.Syntax != syntax {
			return errors.New("conflicting matchers specified: give only one of -E, -F, -G and -P")
		}
		s.config.Matching.Syntax = syntax
		s.syntaxChosen = true
		return nil
	}
}

// setCase lets the last of the flags for case win.
func setCase(to search.Options) func(*settings, string) error {
	return do(func(s *settings) {
		s.config.Matching.IgnoreCase = to.IgnoreCase
		s.config.Matching.SmartCase = to.SmartCase
	})
}

// extendTo lets -x win over -w, in whichever order they come.
func extendTo(extent search.Extent) func(*settings, string) error {
	return do(func(s *settings) { s.config.Matching.Extent = max(s.config.Matching.Extent, extent) })
}

func setFuzzy(s *settings, text string) error {
	edits, err := strconv.Atoi(text)
	if err != nil || edits < 0 {
		return errors.New("it must be a number of edits, from 0 on")
	}
	s.config.Matching.Fuzzy = edits
	return nil
}
