package pipeline

import (
	"context"
	"errors"
	"io"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
)

// firstStretch is how much of the end of a file is searched first for its last lines. Each further
// stretch is twice as long, up to longestStretch or an eighth of the file: to start within a table, a search
// must read all that comes before.
const (
	firstStretch   = 256 << 10
	longestStretch = 64 << 20
)

// A lastFinder spares a search all of a file but the end that has its last selected lines.
type lastFinder struct {
	searcher *stage.Searcher
	lines    int64
}

// search searches as much of a file as has its last selected lines.
func (f *lastFinder) search(ctx context.Context, in *input.Input, sink stage.Sink) (stage.Result, error) {
	origin, err := in.File.Seek(0, io.SeekCurrent)
	if err != nil {
		return stage.Result{}, err
	}
	part, err := f.find(ctx, in, origin, sink.Accept)
	if err != nil {
		return stage.Result{}, err
	}
	result, err := f.searcher.SearchInput(ctx, stage.Input{Reader: in.File, Name: in.Name, Named: in.Operand, Changed: in.Changed, From: part.From, To: part.To, Alone: true}, sink)
	if err != nil || !result.Binary || result.BinaryAt >= part.From {
		return result, err
	}
	// Counting the lines before the part has shown a NUL, so the sink has had no line.
	if _, err := in.File.Seek(origin, io.SeekStart); err != nil {
		return result, err
	}
	return f.searcher.SearchInput(ctx, stage.Input{Reader: in.File, Name: in.Name, Named: in.Operand, Changed: in.Changed}, sink)
}

// find returns a part of a file that has its last selected lines. It counts them in one stretch
// after another, from the end. If accept is set, it may decline the file. Any other error is left
// for the search of all of the file to meet, in its place.
func (f *lastFinder) find(ctx context.Context, in *input.Input, origin int64, accept func(head []byte) bool) (part input.Part, _ error) {
	end, err := in.File.Seek(0, io.SeekEnd)
	if err != nil {
		return part, nil //nolint:nilerr // it will not tell its size, as in /proc
	}
	var (
		size, found = end - origin, int64(0)
		failure     error
		binary      bool
	)
	part.From = max(size, 0)
	for stretch := int64(firstStretch); part.From > 0 && found < f.lines && failure == nil && !binary; stretch = min(2*stretch, max(longestStretch, size/8)) {
		next := input.Part{From: max(part.From-stretch, 0), To: part.From}
		if found == 0 && part.From < size {
			part.To = part.From // nothing is selected after that
		}
		part.From = next.From
		if next.From > 0 { // the first stretch need not be counted
			var result stage.Result
			text := stage.Input{Reader: io.NewSectionReader(in.File, origin, size), Name: in.Name, Named: in.Operand, Changed: in.Changed, From: next.From, To: next.To, Alone: true}
			result, failure = f.searcher.SearchInput(ctx, text, stage.Sink{Accept: accept})
			found += result.Selected
			binary = result.Binary
		}
	}
	if failure != nil || binary { // then the last lines that can be printed lie before
		part = input.Part{}
	}
	if _, err := in.File.Seek(origin, io.SeekStart); err != nil || !errors.Is(failure, stage.ErrDeclined) {
		return part, err
	}
	return part, failure
}

// A backlogReader is a live input that tells a sink when its backlog has been searched.
type backlogReader struct {
	io.ReadCloser
	unfinished func() bool // nil if it has none
	holder     output.Holder
}

func (r *backlogReader) Read(p []byte) (int, error) {
	if r.unfinished == nil || !r.unfinished() {
		r.holder.CatchUp()
	}
	return r.ReadCloser.Read(p)
}
