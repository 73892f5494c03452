package ripgrep

import (
	"cmp"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"

	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/glob"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// fileSettings say which files are searched, and in which order.
type fileSettings struct {
	ignore ignoreSettings
	input  inputSettings

	hidden, follow, oneFileSystem bool
	unrestricted                  int // how often -u is given
	maxDepth, maxSize             *int64
	order                         *source.Order

	globs, anyCaseGlobs []string
	globsInAnyCase      bool

	typeEdits   []func(*filefilter.EditedTypes) error
	typeChoices []typeChoice

	implicitDot bool // whether the working directory is searched for want of an operand
}

type typeChoice struct {
	name   string
	wanted bool
}

func fileFlags(c *Command) []flag {
	f := &c.files
	return []flag{
		{long: "files", help: "take no pattern, and list the files that would be searched", turn: set(&c.mode, listFiles)},
		{short: '.', long: "hidden", negation: "no-hidden", help: "search the files and directories whose names start with a dot", turn: toggle(&f.hidden)},
		{short: 'u', long: "unrestricted", help: "once, --no-ignore; twice, --hidden too; three times, --binary too", take: f.restrictLess},
		{short: 'L', long: "follow", negation: "no-follow", help: "follow symbolic links", turn: toggle(&f.follow)},
		{short: 'd', long: "max-depth", alias: "maxdepth", arg: "NUM", help: "go at most NUM levels below an operand", take: optional(&f.maxDepth, number)},
		{long: "max-filesize", arg: "SIZE", help: "skip the files that are larger than SIZE, such as 10M", take: optional(&f.maxSize, size)},
		{long: "one-file-system", negation: "no-one-file-system", help: "skip the directories that are on other file systems", turn: toggle(&f.oneFileSystem)},
		{short: 'g', long: "glob", arg: "GLOB", help: "search only the paths that match GLOB, or skip those that match !GLOB", take: listed(&f.globs, text)},
		{long: "iglob", arg: "GLOB", help: "--glob, in upper and lower case alike", take: listed(&f.anyCaseGlobs, text)},
		{long: "glob-case-insensitive", negation: "no-glob-case-insensitive", help: "take each --glob as an --iglob", turn: toggle(&f.globsInAnyCase)},
		{short: 't', long: "type", arg: "TYPE", help: "search only the files of TYPE, such as go, py or all", take: listed(&f.typeChoices, typeThatIs(true))},
		{short: 'T', long: "type-not", arg: "TYPE", help: "skip the files of TYPE", take: listed(&f.typeChoices, typeThatIs(false))},
		{long: "type-add", arg: "NAME:GLOB", help: "add GLOB to the type NAME; NAME:include:c,go adds other types", take: listed(&f.typeEdits, definition)},
		{long: "type-clear", arg: "TYPE", help: "forget the globs that TYPE has so far", take: listed(&f.typeEdits, removal)},
		{long: "type-list", help: "print the file types", turn: set(&c.mode, listTypes)},
		{long: "sort", arg: "KEY", help: "order the files by path, modified, accessed, created or none", take: optional(&f.order, ascending)},
		{long: "sortr", arg: "KEY", help: "likewise, from the last to the first", take: optional(&f.order, descending)},
		{long: "sort-files", negation: "no-sort-files", help: "--sort=path, which is also the order without it", turn: set(&f.order, new(source.ListsByName))},
	}
}

func (f *fileSettings) restrictLess(string) error {
	f.unrestricted++
	switch f.unrestricted {
	case 1:
		f.ignore.disregardAll(true)
	case 2:
		f.hidden = true
	case 3:
		f.input.binary = searchBinary
	default:
		return errors.New("flag can only be repeated up to 3 times")
	}
	return nil
}

func typeThatIs(wanted bool) func(string) (typeChoice, error) {
	return func(value string) (typeChoice, error) {
		name, err := text(value)
		return typeChoice{name: name, wanted: wanted}, err
	}
}

func definition(value string) (func(*filefilter.EditedTypes) error, error) {
	value, err := text(value)
	return func(types *filefilter.EditedTypes) error { return types.Define(value) }, err
}

func removal(value string) (func(*filefilter.EditedTypes) error, error) {
	name, err := text(value)
	return func(types *filefilter.EditedTypes) error {
		types.Clear(name)
		return nil
	}, err
}

func ascending(key string) (source.Order, error) {
	return choice(key, map[string]source.Order{
		"none": source.ByName, "path": source.ListsByName,
		"modified": source.OldestFirst, "accessed": source.EarliestReadFirst, "created": source.EarliestMadeFirst,
	})
}

func descending(key string) (source.Order, error) {
	return choice(key, map[string]source.Order{
		"none": source.ByName, "path": source.LastPathFirst,
		"modified": source.NewestFirst, "accessed": source.LatestReadFirst, "created": source.LatestMadeFirst,
	})
}

// fillFiles comes after the sources have been filled in.
func fillFiles(c *Command, config *pipeline.Config, around Surroundings) (err error) {
	f, rules := &c.files, &config.Files
	f.implicitDot = rules.ImplicitDot
	config.ListFiles = c.mode == listFiles
	config.Order = *cmp.Or(f.order, &config.Order)
	rules.Directories = filefilter.RecurseDirectories
	rules.FollowLinks = f.follow
	rules.LoopsFail = true
	rules.KeepSlashes = true
	rules.OneFileSystem = f.oneFileSystem
	if f.maxDepth != nil {
		rules.MaxDepth = new(int(min(*f.maxDepth, math.MaxInt32)))
	}
	if f.maxSize != nil {
		rules.MaxSize = cmp.Or(*f.maxSize, filefilter.OnlyEmpty)
	}
	if config.OutputFile != nil {
		rules.Output = &filefilter.OutputFile{Info: config.OutputFile, Name: nameOfOutput()}
	}
	rules.Ranked, _, err = f.rulesByName()
	if err == nil {
		rules.Ranked.Ignore = ignoreSources(c, around)
	}
	return err
}

// nameOfOutput returns that of the file that is standard output, if the system tells it.
func nameOfOutput() string {
	path, err := os.Readlink("/proc/self/fd/1")
	if err != nil {
		return ""
	}
	return filepath.Base(path)
}

// rulesByName returns all but those of ignore files, and the types that there are.
func (f *fileSettings) rulesByName() (*filefilter.Ranked, *filefilter.EditedTypes, error) {
	var (
		ranked = &filefilter.Ranked{NoHidden: !f.hidden}
		types  = new(filefilter.EditedTypes)
		faults []error
	)
	for _, edit := range f.typeEdits {
		faults = append(faults, edit(types))
	}
	for _, choice := range f.typeChoices {
		faults = append(faults, ranked.Types.Add(types, choice.name, choice.wanted))
	}
	for _, pattern := range f.globs {
		faults = append(faults, ranked.Globs.AddExtended(pattern, glob.Extended{AnyCase: f.globsInAnyCase}))
	}
	for _, pattern := range f.anyCaseGlobs { // each overrules every --glob, wherever it stands
		faults = append(faults, ranked.Globs.AddExtended(pattern, glob.Extended{AnyCase: true}))
	}
	return ranked, types, cmp.Or(faults...)
}

func writeTypes(c *Command, w io.Writer) error {
	_, types, err := c.files.rulesByName()
	if err != nil {
		return err
	}
	return types.Write(w)
}
