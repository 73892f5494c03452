package cli

// groupOptions are the settings of the reports that add up by group.
type groupOptions struct {
	newSince *string
}

func groupFlags() []flag {
	return []flag{
		{
			long: "new-since", own: true, generation: 3, arg: "TIME",
			help:  "keep the templates, groups or --top values first seen from TIME on",
			apply: with(func(s *settings, text string) { s.groups.newSince = &text }),
		},
	}
}
