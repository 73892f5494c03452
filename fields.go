package sgrep

import (
	"context"
	"io"

	"github.com/sgrep/sgrep/internal/output/inventory"
)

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
