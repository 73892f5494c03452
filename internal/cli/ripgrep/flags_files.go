package ripgrep

import (
	"io"

	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/internal/stage"
)

type fileSettings struct {
	hidden   bool
	noIgnore bool
	follow   bool
	text     bool
	globs    []string
}

func fileFlags(c *Command) []flag {
	f := &c.files
	return []flag{
		{short: '.', long: "hidden", negation: "no-hidden", help: "search the files and directories whose names start with a dot", turn: toggle(&f.hidden)},
		{long: "no-ignore", negation: "ignore", help: "search what ignore files rule out", turn: toggle(&f.noIgnore)},
		{short: 'L', long: "follow", negation: "no-follow", help: "follow symbolic links", turn: toggle(&f.follow)},
		{short: 'a', long: "text", negation: "no-text", help: "search binary files as text", turn: toggle(&f.text)},
		{short: 'g', long: "glob", arg: "GLOB", help: "search only the paths that match GLOB, or skip those that match !GLOB", take: listed(&f.globs, text)},
		{long: "files", help: "take no pattern, and list the files that would be searched", turn: set(&c.mode, listFiles)},
		{long: "type-list", help: "print the file types", turn: set(&c.mode, listTypes)},
	}
}

// fillFiles comes after the sources have been filled in.
func fillFiles(c *Command, config *pipeline.Config, _ Surroundings) error {
	f, rules := &c.files, &config.Files
	config.Raw = true
	config.ListFiles = c.mode == listFiles
	config.Select.Binary = stage.SkipBinary
	if f.text {
		config.Select.Binary = stage.BinaryIsText
	}
	rules.Directories = filefilter.RecurseDirectories
	rules.NoHidden = !f.hidden
	rules.Gitignore = !f.noIgnore
	rules.FollowLinks = f.follow
	for _, glob := range f.globs {
		if err := rules.Globs.Add(glob); err != nil {
			return err
		}
	}
	return nil
}

func writeTypes(_ *Command, w io.Writer) error {
	filefilter.TypeTable{}.Write(w)
	return nil
}
