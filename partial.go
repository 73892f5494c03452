package sgrep

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/sgrep/sgrep/internal/combine"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/partial"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/internal/shard"
)

// askForPart makes a config print a partial result, if its report has one. A search without shards is the only one of its own.
func askForPart(config *pipeline.Config, facts partial.Facts) (prints bool) {
	report, ok := config.Report().(partial.Report)
	if !ok {
		return false
	}
	config.Shard = shard.ID{Index: max(config.Shard.Index, 1), Count: max(config.Shard.Count, 1)}
	config.Output.Names = output.Always
	config.Reports[0] = partial.Shard{Of: report, ID: config.Shard, Facts: facts}
	return true
}

// facts returns what the names of the files do not tell of the rules.
func (f *Files) facts() partial.Facts {
	var inside []string
	add := func(applies bool, flag string, values ...string) {
		for i := 0; applies && i < len(values); i++ {
			inside = append(inside, flag+values[i])
		}
	}
	add(f.Converter != "", "--pre-glob=", f.ConverterGlobs...)
	add(f.Archives, "--glob=", f.Globs...)
	add(f.Archives, "--type=", f.Types...)
	add(f.Archives, "--type-not=", f.NotTypes...)
	add(f.Archives && f.NoHidden, "--no-hidden", "")
	add(f.Archives && f.MaxSize > 0, "--max-filesize=", fmt.Sprint(f.MaxSize))
	facts := make(partial.Facts)
	facts.SetList(partial.FactInnerFilters, inside...)
	return facts
}

// Combine reads the partial results of all shards of a search from the inputs, in any order, and writes to w what
// the command would print for one search. It reports whether any line was selected. Of the format, only Color and the
// style [JSON] count. Of the options, only Warn and those that find and open inputs do.
//
// The error joins an [*InputError] for each shard that is missing, doubled, damaged, incomplete or of another
// search, and for each input that cannot be read. Nothing is written then.
func Combine(ctx context.Context, w io.Writer, format Format, opts Options, inputs ...Input) (selected bool, _ error) {
	config, err := opts.config(nil)
	if err != nil {
		return false, err
	}
	if !slices.Contains([]Style{Lines, JSON}, format.Style) {
		return false, errors.New("sgrep: Combine takes the style Lines or JSON")
	}
	how := combine.Options{View: partial.View{JSON: format.Style == JSON}, Palette: func(string) (palette output.Palette) {
		if format.Color {
			palette = output.NewPalette("")
		}
		return palette
	}}
	console := &writerConsole{Writer: bufio.NewWriter(w), warn: opts.Warn}
	summary, err := combine.Run(ctx, (&Searcher{config: config}).configFor(inputs), how, console)
	if err == nil {
		err = console.Flush()
	}
	return summary.Selected, errors.Join(append(console.faults, err)...)
}
