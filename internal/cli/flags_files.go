package cli

import (
	"strings"

	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/stream"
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
			apply: func(s *settings, path string) error { return excludeFrom(&s.config.Files.Files, path) },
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
				s.config.Select.Binary, err = choose("binary-files", kind, map[string]stream.Binary{
					"binary": stream.HideBinary, "text": stream.BinaryIsText, "without-match": stream.SkipBinary,
				})
				return err
			},
		},
		{
			short: 'a', long: "text",
			help:  "--binary-files=text",
			apply: do(func(s *settings) { s.config.Select.Binary = stream.BinaryIsText }),
		},
		{
			short: 'I', long: "I", letterOnly: true,
			help:  "--binary-files=without-match",
			apply: do(func(s *settings) { s.config.Select.Binary = stream.SkipBinary }),
		},
		{
			short: 'U', long: "binary",
			help:  "take bytes as they are, as GNU grep does: no decoding, escaping or URLs",
			apply: do(func(s *settings) { s.raw = true }),
		},
		{
			long: "encoding", own: true, arg: "NAME",
			help: "read text without a byte-order mark as NAME, such as windows-1252 or gbk",
			apply: func(s *settings, label string) (err error) {
				s.encodingGiven = true
				s.config.Decoding.Encoding, err = decode.Lookup(label)
				return err
			},
		},
		{
			long: "archives", own: true,
			help:  "search the members of archives: tar, zip, ar, cpio, deb and rpm",
			apply: do(func(s *settings) { s.config.Files.Archives = true }),
		},
		{
			short: 's', long: "no-messages",
			help:  "do not name the files that cannot be read",
			apply: do(func(s *settings) { s.noMessages = true }),
		},
	}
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

func excludeFrom(rules *filefilter.NameRules, path string) error {
	lines, err := readLines(path)
	for _, line := range lines {
		if glob := strings.TrimRight(line, " \t\v\f\r"); glob != "" {
			rules.Exclude(glob)
		}
	}
	return err
}
