package cli

func codeFlags() []flag {
	return []flag{
		{
			long: "show-function", own: true, generation: 3,
			help:  "print the line that starts each selected line's function, class or section",
			apply: do(func(s *settings) { s.config.Select.Functions = true }),
		},
		{
			long: "patch", own: true, generation: 3,
			help:  "print what --replace changes as a unified diff, for git apply",
			apply: do(func(s *settings) { s.patch = true }),
		},
	}
}
