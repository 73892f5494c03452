// Package sgrep is the whole search of the sgrep command, for Go programs. It searches files,
// trees, URLs and readers on all cores, decodes what is compressed or in UTF-16, and gives
// the matches in a fixed order.
//
// Make a [Searcher] with [New]. Then range over [Searcher.Matches], have [Searcher.Print] write
// what the command would, or add lines up with [Searcher.Top] and [Searcher.Histogram]. All end
// when their context does.
//
// Options that cannot go together are refused, as by the command: by [New], or by the method that
// they do not suit. The error calls them by the long names of the command's flags.
//
// The packages search, stream and walk are the parts below it, for a program that needs only one.
package sgrep

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/partial"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/internal/stage"
)

// A Searcher is a search that is ready to run. Several goroutines may use it at once.
type Searcher struct {
	config pipeline.Config
	merge  bool
	warn   warner

	part  io.Writer // nil unless it writes partial results
	facts partial.Facts
}

// New returns a searcher for the lines that match any of the patterns. A fault in a pattern
// is a [*search.SyntaxError].
func New(patterns []string, opts Options) (*Searcher, error) {
	config, err := opts.config(patterns)
	if err != nil {
		return nil, err
	}
	plan, err := resolve(config)
	if err != nil {
		return nil, err
	}
	if err := stage.New(plan.Pattern, plan.Select).Err(); err != nil {
		return nil, err
	}
	config.Pattern = plan.Pattern // so that no search compiles it again
	return &Searcher{config: config, merge: opts.Merge, warn: opts.Warn, facts: opts.Files.facts()}, nil
}

func resolve(config pipeline.Config) (*pipeline.Plan, error) {
	plan, err := pipeline.Resolve(config)
	if _, ok := errors.AsType[*conflict.Error](err); ok {
		err = fmt.Errorf("sgrep: %w", err)
	}
	return plan, err
}

// configFor returns the config of one search. A report that is given overrides the lines.
func (s *Searcher) configFor(inputs []Input, report ...output.Report) pipeline.Config {
	config := s.config
	config.Reports = slices.Concat(report, config.Reports)
	for _, in := range inputs {
		config.Sources = append(config.Sources, in.orEmptyPath())
	}
	return config
}

// run searches, writes any output to w, and joins all errors.
func (s *Searcher) run(ctx context.Context, config pipeline.Config, w io.Writer) (selected bool, _ error) {
	if s.part != nil && askForPart(&config, s.facts) {
		w = s.part
	}
	plan, err := resolve(config)
	if err != nil {
		return false, err
	}
	console := &writerConsole{Writer: bufio.NewWriter(w), warn: s.warn}
	summary, err := pipeline.New(plan, console).Execute(ctx)
	if err == nil {
		err = console.Flush()
	}
	return summary.Selected, errors.Join(append(console.faults, err, context.Cause(ctx))...)
}

// Print searches the inputs, and writes to w what the command would print. It reports whether
// any line was selected. Lines may be larger than memory, and those of live input are written at once.
//
// The error joins an [*InputError] for each input that had one (the first thousand), any
// error from w, and the cause of ctx's end if that ended the search.
func (s *Searcher) Print(ctx context.Context, w io.Writer, format Format, inputs ...Input) (selected bool, _ error) {
	config, err := format.applyTo(s.configFor(inputs))
	if err != nil {
		return false, err
	}
	if file, ok := w.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			config.OutputFile = info
		}
	}
	return s.run(ctx, config, w)
}

// Partial returns the same searcher, for a shard whose results are to be added to those of the others. Its Top, Histogram,
// Groups, Templates, Largest and ListFields then return no rows, and write a partial result to w, for [Combine]
// or the command's --combine. That has any warnings too. Each call writes a whole one, so they must not overlap.
func (s *Searcher) Partial(w io.Writer) *Searcher {
	copied := *s
	copied.part = w
	return &copied
}
