package cli

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/sgrep/sgrep/internal/input/glob"
)

func treeFlags() []flag {
	return []flag{
		{long: "gitignore", own: true, help: "skip .git, and what git or an .ignore file ignores", apply: do(func(s *settings) { s.rules.gitignore = true })},
		{long: "no-hidden", own: true, help: "skip the files and directories whose names start with a dot", apply: do(func(s *settings) { s.rules.noHidden = true })},
		{short: 'g', long: "glob", own: true, arg: "GLOB", help: "search only the paths that match GLOB, or skip those that match !GLOB", apply: addGlob},
		{
			short: 't', long: "type", own: true, arg: "TYPE", choices: fileTypeNames, help: "search only the files of TYPE, such as go or py",
			apply: func(s *settings, name string) error { return addFileType(&s.rules.types, name) },
		},
		{
			long: "type-not", own: true, arg: "TYPE", choices: fileTypeNames, help: "skip the files of TYPE",
			apply: func(s *settings, name string) error { return addFileType(&s.rules.notTypes, name) },
		},
		{long: "type-list", own: true, help: "print the file types", apply: do(func(s *settings) { s.showTypes = true })},
		{
			long: "max-depth", own: true, arg: "NUM", help: "go at most NUM levels below an operand",
			apply: func(s *settings, value string) (err error) {
				if s.rules.maxDepth, err = strconv.Atoi(value); err != nil || s.rules.maxDepth < 0 {
					return fmt.Errorf("%s: invalid depth", value)
				}
				return nil
			},
		},
		{long: "max-filesize", own: true, arg: "SIZE", help: "skip the files that are larger than SIZE, such as 10M", apply: setSize(func(s *settings) *int64 { return &s.rules.maxSize })},
		{long: "one-file-system", own: true, help: "skip the directories that are on other file systems", apply: do(func(s *settings) { s.rules.oneFileSystem = true })},
		{long: "files", own: true, help: "take no pattern, and list the files that -r would search", apply: do(func(s *settings) { s.listFiles = true })},
	}
}

func addGlob(s *settings, value string) error {
	patterns := glob.Expand(value)
	if patterns == nil {
		return fmt.Errorf("%s: its braces make more than %d globs", value, glob.MaxExpansions)
	}
	ok := true
	for _, pattern := range patterns {
		if strings.HasPrefix(strings.TrimPrefix(pattern, "!"), "./") {
			pattern = strings.Replace(pattern, "./", "/", 1)
		}
		ok = ok && s.rules.globs.Add(pattern)
	}
	if !ok {
		return fmt.Errorf("%s: invalid glob", value)
	}
	s.rules.onlyGlobs = s.rules.onlyGlobs || !strings.HasPrefix(value, "!")
	return nil
}
