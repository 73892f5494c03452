package cli

import (
	"strings"

	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/stream"
)

func fileFlags() []flag {
	return []flag{
		{
			short: 'r', long: "recursive", help: "search directories; follow only the links that are operands",
			apply: do(func(s *settings) { s.rules.directories = recurseDirectories }),
		},
		{
			short: 'R', long: "dereference-recursive", help: "search directories; follow all links",
			apply: do(func(s *settings) { s.rules.directories, s.rules.followLinks = recurseDirectories, true }),
		},
		{short: 'd', long: "directories", arg: "ACTION", choices: offer("read recurse skip"), help: "read (the default), recurse or skip directories", apply: setDirectories},
		{
			short: 'D', long: "devices", arg: "ACTION", choices: offer("read skip"), help: "read or skip devices, FIFOs and sockets; by default, read only operands",
			apply: func(s *settings, action string) (err error) {
				s.rules.devices, err = choose("devices", action, map[string]deviceAction{"read": readDevices, "skip": skipDevices})
				return err
			},
		},
		{
			long: "include", arg: "GLOB", help: "search only the files whose names match GLOB",
			apply: with(func(s *settings, glob string) { s.rules.files.add(include, glob) }),
		},
		{
			long: "exclude", arg: "GLOB", help: "skip the files whose names match GLOB",
			apply: with(func(s *settings, glob string) { s.rules.files.add(exclude, glob) }),
		},
		{
			long: "exclude-from", arg: "FILE", help: "--exclude each line of FILE",
			apply: func(s *settings, path string) error { return s.rules.files.excludeFrom(path) },
		},
		{
			long: "exclude-dir", arg: "GLOB", help: "skip the directories whose names match GLOB",
			apply: with(func(s *settings, glob string) { s.rules.dirs.add(exclude, trimSlashes(glob)) }),
		},
		{
			long: "binary-files", arg: "TYPE", choices: offer("binary text without-match"), help: "take input with NUL bytes as binary (the default), text or without-match",
			apply: func(s *settings, kind string) (err error) {
				s.stream.Binary, err = choose("binary-files", kind, map[string]stream.Binary{
					"binary": stream.HideBinary, "text": stream.BinaryIsText, "without-match": stream.SkipBinary,
				})
				return err
			},
		},
		{short: 'a', long: "text", help: "--binary-files=text", apply: do(func(s *settings) { s.stream.Binary = stream.BinaryIsText })},
		{short: 'I', long: "I", letterOnly: true, help: "--binary-files=without-match", apply: do(func(s *settings) { s.stream.Binary = stream.SkipBinary })},
		{
			short: 'U', long: "binary", help: "take bytes as they are, as GNU grep does: no decoding, escaping or URLs",
			apply: do(func(s *settings) { s.raw = true }),
		},
		{
			long: "encoding", own: true, arg: "NAME", help: "read text without a byte-order mark as NAME, such as windows-1252 or gbk",
			apply: func(s *settings, label string) (err error) {
				s.encodingGiven = true
				s.encoding, err = decode.Lookup(label)
				return err
			},
		},
		{long: "archives", own: true, help: "search the members of tar and zip archives", apply: do(func(s *settings) { s.rules.archives = true })},
		{short: 's', long: "no-messages", help: "do not name the files that cannot be read", apply: do(func(s *settings) { s.noMessages = true })},
	}
}

// setDirectories takes any unambiguous start of an action, as GNU grep does.
func setDirectories(s *settings, value string) (err error) {
	actions := map[string]directoryAction{"read": readDirectories, "recurse": recurseDirectories, "skip": skipDirectories}
	var meant []string
	for name := range actions {
		if strings.HasPrefix(name, value) {
			meant = append(meant, name)
		}
	}
	if len(meant) == 1 {
		value = meant[0]
	}
	s.rules.directories, err = choose("directories", value, actions)
	return err
}

func trimSlashes(path string) string {
	if trimmed := strings.TrimRight(path, "/"); trimmed != "" {
		return trimmed
	}
	return path
}
