package sgrep

import (
	"context"
	"errors"

	"github.com/sgrep/sgrep/internal/index/store"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// UpdateIndex brings [Options.Index] up to date with some files and directories, and forgets the files below
// them that are gone. It reads only what is new. It picks files, decodes them and reads their timestamps as a search
// with the same options would, and waits for any other update of that index.
//
// The error joins an [*InputError] for each file that could not be read. After any other, the index is as it was.
func UpdateIndex(ctx context.Context, opts Options, paths ...string) error {
	return changeIndex(ctx, &opts, paths, (*pipeline.Indexing).Update)
}

// DropIndex removes all that [Options.Index] knows of the files at some paths and below them. Those need not exist.
func DropIndex(ctx context.Context, opts Options, paths ...string) error {
	return changeIndex(ctx, &opts, paths, (*pipeline.Indexing).Drop)
}

func changeIndex(ctx context.Context, opts *Options, paths []string, change func(*pipeline.Indexing, context.Context) (store.Totals, error)) error {
	if opts.Index == "" {
		return errors.New("sgrep: the options name no directory for the index")
	}
	config, err := opts.config(nil)
	if err != nil {
		return err
	}
	var faults []error
	report := func(m output.Message) { faults = append(faults, warner(opts.Warn).errorOf(m)) }
	_, err = change(&pipeline.Indexing{Config: config, Paths: paths, Report: report}, ctx)
	return errors.Join(append(faults, err)...)
}
