package cli

import (
	"fmt"
	"strings"

	"github.com/sgrep/sgrep/internal/output"
)

func outputFlags() []flag {
	return []flag{
		{
			short: 'n', long: "line-number",
			help:  "print the number of each line",
			apply: do(func(s *settings) { s.config.Output.Format.Numbers = true }),
		},
		{
			short: 'b', long: "byte-offset",
			help:  "print the offset of each line, or with -o of each match",
			apply: do(func(s *settings) { s.config.Output.Format.Offsets = true }),
		},
		{
			short: 'H', long: "with-filename",
			help:  "print the file's name with each line",
			apply: do(func(s *settings) { s.config.Output.Names = output.Always }),
		},
		{
			short: 'h', long: "no-filename",
			help:  "do not print the file's name with each line",
			apply: do(func(s *settings) { s.config.Output.Names = output.Never }),
		},
		{
			long: "label", arg: "NAME",
			help:  "call standard input NAME",
			apply: with(func(s *settings, name string) { s.label = name }),
		},
		{
			short: 'o', long: "only-matching",
			help:  "print only the matches, each on its own line",
			apply: do(func(s *settings) { s.config.Output.Format.OnlyMatching = true }),
		},
		{
			short: 'c', long: "count",
			help:  "print only the number of selected lines of each file",
			apply: reportOnly(output.Count),
		},
		{
			short: 'l', long: "files-with-matches",
			help:  "print only the names of files with a selected line",
			apply: reportOnly(output.NameIfSelected),
		},
		{
			short: 'L', long: "files-without-match",
			help:  "print only the names of files without one",
			apply: reportOnly(output.NameIfUnselected),
		},
		{
			short: 'q', long: "quiet", aliases: []string{"silent"},
			help:  "print nothing, and exit at the first selected line",
			apply: reportOnly(output.FirstAnswer),
		},
		{
			short: 'm', long: "max-count", arg: "NUM",
			help: "stop reading a file after NUM selected lines",
			apply: func(s *settings, value string) error {
				n, ok := parseCount(value)
				if !ok {
					return fmt.Errorf("%s: invalid max count", value)
				}
				s.config.MaxCount = &n
				if n < 0 { // as for GNU grep, that is no limit
					s.config.MaxCount = nil
				}
				return nil
			},
		},
		{
			long: "color", aliases: []string{"colour"}, arg: "WHEN", implied: "auto", choices: offer("always auto never"),
			help: "colour the output: always, never or auto (the default)",
			apply: func(s *settings, value string) (err error) {
				synonyms := map[string]string{"yes": "always", "force": "always", "no": "never", "none": "never", "tty": "auto", "if-tty": "auto"}
				value = strings.ToLower(value)
				if synonyms[value] != "" {
					value = synonyms[value]
				}
				s.colour, err = choose("color", value, map[string]output.When{"always": output.Always, "never": output.Never, "auto": output.Auto})
				return err
			},
		},
		{
			short: 'T', long: "initial-tab",
			help:  "line up the text after names and numbers",
			apply: do(func(s *settings) { s.config.Output.Format.AlignTabs = true }),
		},
		{
			short: 'Z', long: "null",
			help:  "end file names with a NUL byte",
			apply: do(func(s *settings) { s.config.Output.Format.NullAfterName = true }),
		},
		{
			long:  "line-buffered",
			help:  "write each line at once, also from a regular file",
			apply: do(func(s *settings) { s.config.Output.LineBuffered = true }),
		},
		{
			short: 'u', long: "unix-byte-offsets",
			apply: do(func(s *settings) { s.warnings = []string{"--unix-byte-offsets (-u) is obsolete"} }),
		},
	}
}

// reportOnly ranks -q over -l and -L, and those over -c. Of -l and -L, the later wins.
func reportOnly(r output.Summary) func(*settings, string) error {
	lists := func(r output.Summary) bool { return r == output.NameIfSelected || r == output.NameIfUnselected }
	return do(func(s *settings) {
		if r > s.summary || lists(r) && lists(s.summary) {
			s.summary = r
		}
	})
}

// contextFlag is the flag that -NUM stands for.
const contextFlag = "context"

func contextFlags() []flag {
	return []flag{
		{
			short: 'A', long: "after-context", arg: "NUM",
			help:  "print NUM lines after each selected line",
			apply: setContext(func(s *settings) **int64 { return &s.config.Context.After }),
		},
		{
			short: 'B', long: "before-context", arg: "NUM",
			help:  "print NUM lines before each selected line",
			apply: setContext(func(s *settings) **int64 { return &s.config.Context.Before }),
		},
		{
			short: 'C', long: contextFlag, arg: "NUM",
			help:  "print NUM lines on both sides; also written -NUM",
			apply: setContext(func(s *settings) **int64 { return &s.config.Context.Around }),
		},
		{
			long: "group-separator", arg: "TEXT",
			help: "print TEXT between groups of lines, in place of --",
			apply: with(func(s *settings, text string) {
				s.config.Output.Format.Separate = true
				s.config.Output.Format.GroupSeparator = text
			}),
		},
		{
			long:  "no-group-separator",
			help:  "print nothing between groups of lines",
			apply: do(func(s *settings) { s.config.Output.Format.Separate = false }),
		},
	}
}

func setContext(field func(*settings) **int64) func(*settings, string) error {
	return func(s *settings, value string) error {
		n, ok := parseCount(value)
		*field(s) = &n
		if !ok || n < 0 {
			return fmt.Errorf("%s: invalid context length argument", value)
		}
		return nil
	}
}
