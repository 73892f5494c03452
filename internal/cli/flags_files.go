package cli

import (
	"os"
	"strings"

	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/stage"
)

func fileFlags() []flag {
	return []flag{
		{
			short: 'r', long: "recursive",
			help:  "search directories; follow only the links that are operands",
			apply: do(func(s *settings) { s.config.Files.Directories = filefilter.RecurseDirectories }),
		},
		{
			short: 'R', long: "dereference-recursive",
			help: "search directories; follow all links",
			apply: do(func(s *settings) {
				s.config.Files.Directories = filefilter.RecurseDirectories
				s.config.Files.FollowLinks = true
			}),
		},
		{
			short: 'd', long: "directories", arg: "ACTION", choices: offer("read recurse skip"),
			help:  "read (the default), recurse or skip directories",
			apply: setDirectories,
		},
		{
			short: 'D', long: "devices", arg: "ACTION", choices: offer("read skip"),
			help: "read or skip devices, FIFOs and sockets; by default, read only operands",
			apply: func(s *settings, action string) (err error) {
				s.config.Files.Devices, err = choose("devices", action, map[string]filefilter.DeviceAction{"read": filefilter.ReadDevices, "skip": filefilter.SkipDevices})
				return err
			},
		},
		{
			long: "files-from", own: true, generation: 2, arg: "FILE",
			help:  "search the paths on the lines of FILE; - is standard input",
			apply: addList('\n'),
		},
		{
			long: "files0-from", own: true, generation: 2, arg: "FILE",
			help:  "likewise, for paths that each end with a NUL byte",
			apply: addList(0),
		},
		{
			long: "order", own: true, generation: 2, arg: "ORDER", choices: offer("name newest oldest"),
			help: "search files by name (the default), or the newest or oldest first",
			apply: func(s *settings, name string) (err error) {
				s.config.Order, err = choose("order", name, map[string]source.Order{
					"name": source.ListsByName, "newest": source.NewestFirst, "oldest": source.OldestFirst,
				})
				return err
			},
		},
		{
			long: "include", arg: "GLOB",
			help:  "search only the files whose names match GLOB",
			apply: with(func(s *settings, glob string) { s.config.Files.Files.Include(glob) }),
		},
		{
			long: "exclude", arg: "GLOB",
			help:  "skip the files whose names match GLOB",
			apply: with(func(s *settings, glob string) { s.config.Files.Files.Exclude(glob) }),
		},
		{
			long: "exclude-from", arg: "FILE",
			help:  "--exclude each line of FILE",
			apply: excludeFrom,
		},
		{
			long: "exclude-dir", arg: "GLOB",
			help:  "skip the directories whose names match GLOB",
			apply: with(func(s *settings, glob string) { s.config.Files.Dirs.Exclude(trimSlashes(glob)) }),
		},
		{
			long: "binary-files", arg: "TYPE", choices: offer("binary text without-match"),
			help: "take input with NUL bytes as binary (the default), text or without-match",
			apply: func(s *settings, kind string) (err error) {
				s.config.Select.Binary, err = choose("binary-files", kind, map[string]stage.Binary{
					"binary": stage.HideBinary, "text": stage.BinaryIsText, "without-match": stage.SkipBinary,
				})
				return err
			},
		},
		{
			short: 'a', long: "text",
			help:  "--binary-files=text",
			apply: do(func(s *settings) { s.config.Select.Binary = stage.BinaryIsText }),
		},
		{
			short: 'I', long: "I", letterOnly: true,
			help:  "--binary-files=without-match",
			apply: do(func(s *settings) { s.config.Select.Binary = stage.SkipBinary }),
		},
		{
			short: 'U', long: "binary",
			help:  "take bytes as they are, as GNU grep does: no decoding, escaping or URLs",
			apply: do(func(s *settings) { s.config.Raw = true }),
		},
		{
			long: "encoding", own: true, arg: "NAME",
			help: "read text without a byte-order mark as NAME, such as windows-1252 or gbk",
			apply: func(s *settings, label string) (err error) {
				s.config.EncodingGiven = true
				s.config.Encoding, err = decode.Lookup(label)
				return err
			},
		},
		{
			long: "archives", own: true,
			help:  "search the members of archives: tar, zip, ar, cpio, deb and rpm",
			apply: do(func(s *settings) { s.config.Files.Archives = true }),
		},
		{
			long: "pre", own: true, generation: 2, arg: "COMMAND",
			help:  "search what COMMAND prints when it is given the path of each file",
			apply: with(func(s *settings, program string) { s.config.Converter.Program = program }),
		},
		{
			long: "pre-glob", own: true, generation: 2, arg: "GLOB",
			help:  "run the command of --pre only for the files that match GLOB",
			apply: func(s *settings, glob string) error { return naming("pre-glob", s.config.Converter.Globs.Add(glob)) },
		},
		{
			long: "strip-ansi", own: true, generation: 2,
			help:  "take colours and other escape sequences out of the input",
			apply: do(func(s *settings) { s.config.StripANSI = true }),
		},
		{
			short: 's', long: "no-messages",
			help:  "do not name the files that cannot be read",
			apply: do(func(s *settings) { s.noMessages = true }),
		},
	}
}

func addList(terminator byte) func(*settings, string) error {
	return with(func(s *settings, path string) {
		list := source.List{Name: path, Terminator: terminator}
		if path == stdinOperand {
			list.Name = stdinLabel
			list.File = os.Stdin
		}
		s.lists = append(s.lists, list)
	})
}

// setDirectories takes any unambiguous start of an action, as GNU grep does.
func setDirectories(s *settings, value string) (err error) {
	actions := map[string]filefilter.DirectoryAction{"read": filefilter.ReadDirectories, "recurse": filefilter.RecurseDirectories, "skip": filefilter.SkipDirectories}
	var meant []string
	for name := range actions {
		if strings.HasPrefix(name, value) {
			meant = append(meant, name)
		}
	}
	if len(meant) == 1 {
		value = meant[0]
	}
	s.config.Files.Directories, err = choose("directories", value, actions)
	return err
}

func trimSlashes(path string) string {
	if trimmed := strings.TrimRight(path, "/"); trimmed != "" {
		return trimmed
	}
	return path
}

func excludeFrom(s *settings, path string) error {
	content, err := s.files.read(path)
	for _, line := range splitLines(content) {
		if glob := strings.TrimRight(line, " \t\v\f\r"); glob != "" {
			s.config.Files.Files.Exclude(glob)
		}
	}
	return err
}
