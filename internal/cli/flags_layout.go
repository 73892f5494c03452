package cli

import "github.com/sgrep/sgrep/internal/output"

func layoutFlags() []flag {
	return []flag{
		{
			long: "json", own: true,
			help:  "print ripgrep's JSON Lines messages",
			apply: do(func(s *settings) { s.config.Output.Format.Syntax = output.JSON }),
		},
		{
			long: "vimgrep", own: true,
			help: "print file:line:column:text for each match",
			apply: do(func(s *settings) {
				s.config.Output.Format.EachMatch = true
				s.config.Output.Format.Columns = true
				s.config.Output.Names = output.Always
			}),
		},
		{
			long: "column", own: true,
			help:  "print the line's number, and the column of its first match",
			apply: do(func(s *settings) { s.config.Output.Format.Columns = true }),
		},
		{
			long: "heading", own: true,
			help:  "print a file's name above its lines",
			apply: do(func(s *settings) { s.config.Output.Format.Heading = true }),
		},
		{
			long: "hyperlink", own: true, generation: 2, arg: "FORMAT", implied: "file", choices: offer("file vscode"),
			help: "with colour, link names to file (the default), vscode or a URL with {path}",
			apply: checked("hyperlink", func(s *settings, format string) (err error) {
				s.links, err = output.ParseLinkFormat(format)
				return err
			}),
		},
		{
			long: "passthru", own: true,
			help:  "print the lines that are not selected too",
			apply: do(func(s *settings) { s.config.Select.Passthru = true }),
		},
		{
			long: "count-matches", own: true,
			help:  "print only the number of matches in each file",
			apply: reportOnly(output.MatchCount),
		},
		{
			long: "replace", own: true, arg: "TEMPLATE",
			help:  "print TEMPLATE for each match, with $0 for the match and $1 for a group",
			apply: with(func(s *settings, template string) { s.config.Replace = &template }),
		},
		{
			short: 'M', long: "max-columns", own: true, arg: "NUM",
			help:  "of a longer line, print NUM bytes around its matches",
			apply: setSize("max-columns", func(s *settings) *int64 { return &s.config.Output.Format.MaxColumns }),
		},
		{
			long: "stats", own: true,
			help:  "end with figures on standard error",
			apply: do(func(s *settings) { s.config.Totals = true }),
		},
		{
			long: "no-progress", own: true,
			help:  "show no progress line on a terminal",
			apply: do(func(s *settings) { s.noProgress = true }),
		},
	}
}
