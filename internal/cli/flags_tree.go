package cli

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/filefilter"
)

func treeFlags() []flag {
	return []flag{
		{
			long: "gitignore", own: true,
			help:  "skip .git, and what git or an .ignore file ignores",
			apply: do(func(s *settings) { s.config.Files.Gitignore = true }),
		},
		{
			long: "ignore-file", own: true, generation: 2, arg: "FILE",
			help:  "skip what the rules in FILE ignore, as if it were a .gitignore",
			apply: addIgnoreFile,
		},
		{
			long: "no-hidden", own: true,
			help:  "skip the files and directories whose names start with a dot",
			apply: do(func(s *settings) { s.config.Files.NoHidden = true }),
		},
		{
			short: 'g', long: "glob", own: true, arg: "GLOB",
			help:  "search only the paths that match GLOB, or skip those that match !GLOB",
			apply: func(s *settings, glob string) error { return naming("glob", s.config.Files.Globs.Add(glob)) },
		},
		{
			long: "iglob", own: true, generation: 2, arg: "GLOB",
			help:  "--glob, in upper and lower case alike",
			apply: func(s *settings, glob string) error { return naming("iglob", s.config.Files.Globs.AddInAnyCase(glob)) },
		},
		{
			short: 't', long: "type", own: true, arg: "TYPE", choices: filefilter.TypeNames,
			help:  "search only the files of TYPE, such as go or py",
			apply: func(s *settings, name string) error { return addFileType(&s.config.Files.Types, s.types, name) },
		},
		{
			long: "type-not", own: true, arg: "TYPE", choices: filefilter.TypeNames,
			help:  "skip the files of TYPE",
			apply: func(s *settings, name string) error { return addFileType(&s.config.Files.NotTypes, s.types, name) },
		},
		{
			long: "type-add", own: true, generation: 2, arg: "NAME:GLOB",
			help:  "add the files that match GLOB to the type NAME",
			apply: checked("type-add", func(s *settings, definition string) error { return s.types.Define(definition) }),
		},
		{long: "type-list", own: true, help: "print the file types", apply: do(func(s *settings) { s.showTypes = true })},
		{
			long: "max-depth", own: true, arg: "NUM",
			help: "go at most NUM levels below an operand",
			apply: checked("max-depth", func(s *settings, value string) error {
				depth, err := strconv.Atoi(value)
				if err != nil || depth < 0 {
					return errors.New("it must be a number from 0 on")
				}
				s.config.Files.MaxDepth = &depth
				return nil
			}),
		},
		{
			long: "max-filesize", own: true, arg: "SIZE",
			help:  "skip the files that are larger than SIZE, such as 10M",
			apply: setSize("max-filesize", func(s *settings) *int64 { return &s.config.Files.MaxSize }),
		},
		{
			long: "one-file-system", own: true,
			help:  "skip the directories that are on other file systems",
			apply: do(func(s *settings) { s.config.Files.OneFileSystem = true }),
		},
		{
			long: "files", own: true,
			help:  "take no pattern, and list the files that -r would search",
			apply: do(func(s *settings) { s.config.ListFiles = true }),
		},
	}
}

func addIgnoreFile(s *settings, path string) error {
	content, err := s.files.read(path)
	if err == nil {
		content, err = decodeAll(content, &decode.Options{Marks: true})
	}
	s.config.Files.IgnoreFiles.AddFile(content)
	return naming("ignore-file", err)
}

func addFileType(types *filefilter.Types, own filefilter.TypeTable, name string) error {
	if err := types.AddFrom(own, name); err != nil {
		return fmt.Errorf("%w: see --type-list", err)
	}
	return nil
}
