package sgrep

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"time"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/inventory"
	"github.com/sgrep/sgrep/internal/output/largest"
	"github.com/sgrep/sgrep/internal/output/templates"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// A Template is a kind of message.
type Template struct {
	Text  string // with <*> for each variable part
	Count int64  // of the selected lines or records that have it
	First Match  // the first of those lines, with only its Input, Number and Text
}

// Templates groups the selected entries by their message, or by their [Options.Fields], with the variable parts
// masked. The most frequent template comes first. Unless newSince is zero, only those are given that were first seen
// at or after it. The rules by which messages are grouped may get better from one release to the next.
//
// The error is as for [Searcher.Print]. With one, the templates are of what could be read.
func (s *Searcher) Templates(ctx context.Context, newSince time.Time, inputs ...Input) (list []Template, err error) {
	each := func(t *templates.Template) {
		first := Match{Input: string(t.First.Input), Number: t.First.Number, Text: bytes.Clone(t.First.Line)}
		list = append(list, Template{Text: string(t.Text), Count: t.Count, First: first})
	}
	config := s.configFor(inputs, templates.Report{NewSince: newSince, Each: each})
	config.Output.Names = output.Always
	config.Output.Format.Numbers = true
	_, err = s.run(ctx, config, io.Discard)
	return list, err
}

// Largest returns the lines of the n selected entries with the largest value in a field, the largest first. Values are
// numbers, durations or sizes, and entries with the same value stay in the order of the inputs.
//
// The error is as for [Searcher.Print]. With one, the entries are the largest of what could be read.
func (s *Searcher) Largest(ctx context.Context, field string, n int, inputs ...Input) (lines []Match, err error) {
	if n < 1 {
		return nil, fmt.Errorf("sgrep: Largest takes a number from 1 on, and not %d", n)
	}
	if err := fields.CheckPaths([]string{field}); err != nil {
		return nil, fmt.Errorf("sgrep: %w", err)
	}
	config := s.configFor(inputs, largest.Report{Field: field, Rows: int64(n), NewPrinter: newRecordPrinter})
	config.Output.Format.Numbers = true
	var records bytes.Buffer
	_, err = s.run(ctx, config, &records)
	for r := (recordReader{records.Bytes()}); len(r.rest) > 0; {
		lines = append(lines, readMatch(r.text()))
	}
	return lines, err
}

// A recordPrinter writes each line as the record of its [Match], after the length of that.
type recordPrinter struct {
	w    io.Writer
	sink matchSink
}

func newRecordPrinter(w io.Writer, opts *output.Options, in *input.Input) largest.Printer {
	return &recordPrinter{w: w, sink: matchSink{opts: opts, name: in.Name}}
}

func (p *recordPrinter) Print(line *delivery.Line) (withheld bool, err error) {
	m := p.sink.matchOf(line)
	_, err = p.w.Write(appendText(nil, appendMatch(nil, &m)))
	return false, err
}

// A Field is one that some entries have.
type Field struct {
	Path    string // as [Options.Fields] takes it
	Count   int64  // of the entries
	Type    string // string, number, boolean, array, object or null; or several of those with | between them
	Example string // the start of its first value that is not empty
}

// ListFields returns the fields of the selected entries, the most frequent first. With [Options.Fields], it returns
// only those and the ones inside them.
//
// The error is as for [Searcher.Print]. With one, the fields are of what could be read.
func (s *Searcher) ListFields(ctx context.Context, inputs ...Input) (list []Field, err error) {
	each := func(f *inventory.Field) {
		list = append(list, Field{Path: string(f.Path), Count: f.Count, Type: string(f.Types.Append(nil)), Example: string(f.Example)})
	}
	_, err = s.run(ctx, s.configFor(inputs, inventory.Report{Each: each}), io.Discard)
	return list, err
}
