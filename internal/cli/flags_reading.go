package cli

import "github.com/sgrep/sgrep/internal/output/pretty"

func readingFlags() []flag {
	return []flag{
		{
			long: "list-fields", own: true, generation: 3,
			help:  "print each field's path, count and type, and an example",
			apply: do(func(s *settings) { s.entries.listFields = true }),
		},
		{
			long: "pretty", own: true, generation: 3,
			help:  "print JSON and logfmt for people: time, level, message, other fields",
			apply: do(func(s *settings) { s.config.Output.Format.NewLayout = pretty.New }),
		},
	}
}
