package ripgrep

import (
	"errors"
	"fmt"

	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/search"
)

type patternSettings struct {
	sources    []patternSource
	engine     engine
	letterCase letterCase
	extent     search.Extent
	fixed      bool
	noUnicode  bool
	dotAll     bool
	invert     bool
	maxCount   *int64
	replace    *string

	// Of each pair, the later flag undoes the earlier.
	multiline, firstRun bool
	crlf, nullData      bool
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
		{short: 'P', long: "pcre2", negation: "no-pcre2", help: "read patterns in Perl's syntax, with look-around and back-references", turn: set(&p.engine, perlEngine)},
		{long: "engine", arg: "NAME", help: "default, pcre2 for -P, or auto for -P where the default refuses a pattern", take: parsed(&p.engine, engineNamed)},
		{long: "auto-hybrid-regex", negation: "no-auto-hybrid-regex", help: "an old name for --engine=auto", turn: set(&p.engine, eitherEngine)},
		{long: "no-unicode", negation: "unicode", help: "match bytes, and know the classes and cases of ASCII only", turn: toggle(&p.noUnicode)},
		{long: "no-pcre2-unicode", negation: "pcre2-unicode", help: "an old name for --no-unicode", turn: toggle(&p.noUnicode)},
		{short: 's', long: "case-sensitive", help: "tell upper from lower case (the default)", turn: set(&p.letterCase, exactCase)},
		{short: 'i', long: "ignore-case", help: "take upper and lower case as equal", turn: set(&p.letterCase, anyCase)},
		{short: 'S', long: "smart-case", help: "-i, unless a pattern has an upper-case letter", turn: set(&p.letterCase, smartCase)},
		{short: 'w', long: "word-regexp", help: "match only where no word character is next to the match", turn: set(&p.extent, search.WholeWord)},
		{short: 'x', long: "line-regexp", help: "match only whole lines", turn: set(&p.extent, search.WholeLine)},
		{short: 'v', long: "invert-match", negation: "no-invert-match", help: "select the lines that do not match", turn: toggle(&p.invert)},
		{short: 'U', long: "multiline", negation: "no-multiline", help: "let a match span lines", turn: instead(&p.multiline, &p.firstRun)},
		{long: "multiline-dotall", negation: "no-multiline-dotall", help: "under -U, let a . match line ends too", turn: toggle(&p.dotAll)},
		{long: "crlf", negation: "no-crlf", help: "take CRLF for a line end, so that $ matches before it", turn: instead(&p.crlf, &p.nullData)},
		{long: "null-data", help: "lines end with a NUL byte, in input and output", turn: instead(&p.nullData, &p.crlf)},
		{short: 'm', long: "max-count", arg: "NUM", help: "stop reading a file after NUM selected lines", take: optional(&p.maxCount, number)},
		{long: "stop-on-nonmatch", help: "stop reading a file where its first run of selected lines ends", turn: instead(&p.firstRun, &p.multiline)},
		{short: 'r', long: "replace", arg: "TEXT", help: "print TEXT for each match; $1 and $name are groups, and $$ is a $", take: optional(&p.replace, anyBytes)},
	}
}

// instead is [toggle] for a flag that turns another off.
func instead(field, other *bool) func(bool) {
	return func(on bool) {
		*field = on
		*other = *other && !on
	}
}

func engineNamed(name string) (engine, error) {
	named, err := choice(name, map[string]engine{"default": rustEngine, "pcre2": perlEngine, "auto": eitherEngine})
	if err != nil {
		return named, fmt.Errorf("unrecognized regex engine '%s'", name)
	}
	return named, nil
}

// fillPatterns gets the patterns of the flags, or else the one among the operands, and compiles them.
func fillPatterns(c *Command, config *pipeline.Config, patterns []string, around Surroundings) error {
	p, m, format := &c.patterns, &config.Matching, &config.Output.Format
	switch {
	case m.IgnoreAccents && p.noUnicode:
		return errors.New("--ignore-accents cannot go with --no-unicode")
	case m.Fuzzy > 0 && (p.multiline || m.IgnoreAccents):
		return errors.New("--fuzzy cannot go with -U (--multiline) or --ignore-accents")
	}
	config.Patterns = patterns
	m.IgnoreCase = p.letterCase == anyCase
	m.SmartCase = p.letterCase == smartCase
	m.Extent = p.extent
	m.Bytes = p.noUnicode
	m.Multiline = p.multiline && !p.nullData // where a match may hold newlines anyway
	m.DotAll = p.multiline && p.dotAll
	m.CRLF = p.crlf
	m.NullData = p.nullData
	m.EmptyMatches = !around.OwnReports && format.NewLayout == nil && format.Fields == nil
	config.Select.Invert = p.invert
	config.Select.FirstRun = p.firstRun
	config.Select.LimitsMatches = !around.OwnReports
	config.MaxCount = p.maxCount
	config.Replace = p.replace
	err := compilePatterns(c, config) // which settles the syntax
	config.Select.SelectedInContext = !around.OwnReports && !p.nullData && !p.firstRun && m.Syntax != search.PCRE2
	return err
}
