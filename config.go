package sgrep

import (
	"cmp"
	"errors"
	"fmt"
	"os/exec"
	"slices"

	"github.com/sgrep/sgrep/internal/input/bucket"
	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/internal/shard"
	"github.com/sgrep/sgrep/internal/stage"
)

// config returns the options in the pipeline's terms. It shares nothing with them but the query.
func (o *Options) config(patterns []string) (pipeline.Config, error) {
	c := pipeline.Config{
		Order:         source.Order(o.Files.Order),
		Shard:         shard.ID{Index: int64(o.Shard), Count: int64(o.Shards)},
		Index:         o.Index,
		Dialer:        network.DefaultDialer(),
		Buckets:       bucket.Options{Anonymous: o.NoSignRequest, RequesterPays: o.RequesterPays},
		Raw:           o.Raw,
		EncodingGiven: o.Encoding != "",
		StripANSI:     o.StripANSI,
		Patterns:      slices.Clone(patterns),
		Matching:      o.Pattern,
		Select:        stage.Options{Invert: o.Invert, Functions: o.ShowFunction, Query: (*stage.Query)(o.Query), Binary: stage.Binary(o.Binary)},
		Related:       o.Related,
		Context:       pipeline.Context{Before: ifPositive(o.Before), After: ifPositive(o.After)},
		MaxCount:      ifPositive(o.MaxCount),
		Threads:       o.Threads,
	}
	c.Dialer.Header = o.Header.Clone()
	c.Output.Last = max(o.Last, 0)
	if len(o.Fields) > 0 {
		c.Output.Format.Fields = slices.Clone(o.Fields)
	}
	if o.Merge {
		c.Reports = []output.Report{output.Merged{}}
	}
	switch {
	case o.FollowNew:
		c.Follow = source.FollowNew
	case o.Follow:
		c.Follow = source.FollowAll
	}
	var badRules, badConverter, badEncoding error
	c.Files, badRules = o.Files.rules()
	c.Converter, badConverter = o.Files.converter()
	if c.EncodingGiven {
		c.Encoding, badEncoding = decode.Lookup(o.Encoding)
	}
	return c, cmp.Or(o.checkRanges(), fields.CheckPaths(o.Fields), badRules, badConverter, badEncoding)
}

func ifPositive(n int64) *int64 {
	if n <= 0 {
		return nil
	}
	return &n
}

func (o *Options) checkRanges() error {
	switch {
	case o.Files.Order > OldestFirst:
		return fmt.Errorf("sgrep: %d is not an Order", o.Files.Order)
	case (o.Shard != 0 || o.Shards != 0) && (o.Shard < 1 || o.Shard > o.Shards):
		return fmt.Errorf("sgrep: there is no shard %d of %d", o.Shard, o.Shards)
	}
	return nil
}

func (f *Files) converter() (pipeline.Converter, error) {
	converter := pipeline.Converter{Program: f.Converter}
	var faults []error
	if f.Converter != "" {
		_, err := exec.LookPath(f.Converter)
		faults = append(faults, err)
	}
	for _, glob := range f.ConverterGlobs {
		faults = append(faults, converter.Globs.Add(glob))
	}
	return converter, errors.Join(faults...)
}

func (f *Files) rules() (filefilter.Rules, error) {
	rules := filefilter.Rules{
		Directories: filefilter.RecurseDirectories,
		FollowLinks: f.FollowLinks,
		Gitignore:   f.Gitignore,
		NoHidden:    f.NoHidden,
		Archives:    f.Archives,
		MaxSize:     max(f.MaxSize, 0),
	}
	if f.MaxDepth > 0 {
		rules.MaxDepth = new(f.MaxDepth)
	}
	var faults []error
	for _, glob := range f.Globs {
		faults = append(faults, rules.Globs.Add(glob))
	}
	for _, name := range f.Types {
		faults = append(faults, rules.Types.Add(name))
	}
	for _, name := range f.NotTypes {
		faults = append(faults, rules.NotTypes.Add(name))
	}
	return rules, errors.Join(faults...)
}
