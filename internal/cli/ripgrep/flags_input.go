package ripgrep

import (
	"fmt"
	"os"
	"slices"

	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/glob"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/internal/stage"
)

// inputSettings say how the bytes of a file become text.
type inputSettings struct {
	binary         binaryMode
	mapped         *bool           // nil if ripgrep would choose
	decoding       *decode.Options // nil for that of -E auto
	decompress     bool
	converter      string
	converterGlobs []string
}

// A binaryMode is what is done with a binary file that a walk finds.
type binaryMode uint8

const (
	skipBinary binaryMode = iota
	searchBinary
	binaryAsText
)

func inputFlags(c *Command) []flag {
	s := &c.files.input
	return []flag{
		{long: "binary", negation: "no-binary", help: "search the binary files of a directory too, and say which match", turn: set(&s.binary, searchBinary)},
		{short: 'a', long: "text", negation: "no-text", help: "search binary files as text", turn: set(&s.binary, binaryAsText)},
		{
			long: "mmap", negation: "no-mmap",
			help: "beyond 64 KiB, take a file as binary only at a printed line with a NUL",
			turn: func(on bool) { s.mapped = &on },
		},
		{
			short: 'E', long: "encoding", negation: "no-encoding", arg: "NAME",
			help: "read text as NAME; auto obeys byte-order marks, and none does not",
			take: optional(&s.decoding, decodingOf), turn: set(&s.decoding, nil),
		},
		{
			short: 'z', long: "search-zip", negation: "no-search-zip",
			help: "decompress the files whose extensions say that they are compressed",
			turn: func(on bool) {
				s.decompress = on
				if on {
					s.converter = ""
				}
			},
		},
		{
			long: "pre", negation: "no-pre", arg: "COMMAND",
			help: "search what COMMAND prints when it is given the path of each file",
			take: func(program string) error {
				s.converter = program
				s.decompress = s.decompress && program == ""
				return nil
			},
			turn: set(&s.converter, ""),
		},
		{long: "pre-glob", arg: "GLOB", help: "run the command of --pre only for the files that match GLOB", take: listed(&s.converterGlobs, text)},
	}
}

func decodingOf(label string) (decode.Options, error) {
	if label == "auto" || label == "none" {
		return decode.Options{Marks: label == "auto"}, nil
	}
	named, err := decode.LookupStandard(label)
	if err != nil {
		return decode.Options{}, fmt.Errorf("grep config error: unknown encoding: %s", label)
	}
	return decode.Options{Marks: true, Encoding: named, OverrulesUTF8Mark: true}, nil
}

// fillInput is not for an update of the index, which then serves sgrep's own searches too.
func fillInput(c *Command, config *pipeline.Config) error {
	s := &c.files.input
	switch {
	case s.binary == binaryAsText || c.patterns.nullData:
		config.Select.Binary = stage.BinaryIsText
	case c.mode == printJSON:
		config.Select.Binary = stage.SplitBinary
	}
	config.Select.SkipUnnamed = s.binary == skipBinary
	config.Raw = true
	config.Decoding = s.decoding
	if s.decoding == nil {
		config.Decoding = &decode.Options{Marks: true}
	}
	config.Decoding.ByExtension = s.decompress
	config.Converter.Program = s.converter
	config.Converter.GetsName = true
	for _, pattern := range s.converterGlobs {
		if err := config.Converter.Globs.AddExtended(pattern, glob.Extended{}); err != nil {
			return err
		}
	}
	return nil
}

// nulRule is for a config whose patterns have been compiled. For a match across lines, ripgrep takes in all of an input.
func nulRule(c *Command, config *pipeline.Config) stage.NULRule {
	switch {
	case config.Select.Binary == stage.BinaryIsText:
		return stage.FromItsLine // any would do
	case config.Pattern != nil && config.Pattern.Multiline(), wouldMap(c.files.input.mapped, config):
		return stage.IfSent
	}
	return stage.FromItsSector
}

// wouldMap reports whether ripgrep would map the inputs into memory, which changes how it finds them binary.
// Unless it is told, it does so for a few files that are named.
func wouldMap(told *bool, config *pipeline.Config) bool {
	const mostFiles = 10
	isStream := func(s source.Source) bool {
		info := s.Info()
		return !info.IsPath || config.Decoding.Promised(info.Name) || config.Converter.Takes(info.Name)
	}
	switch {
	case config.Decoding.Encoding != nil || slices.ContainsFunc(config.Sources, isStream):
		return false
	case told != nil:
		return *told
	}
	return len(config.Sources) <= mostFiles && !slices.ContainsFunc(config.Sources, func(s source.Source) bool {
		info, err := os.Stat(s.Info().Name)
		return err != nil || !info.Mode().IsRegular()
	})
}
