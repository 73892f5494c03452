package pipeline

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"syscall"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/shard"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/walk"
)

// A visitor makes an input of each entry that the walk gives its thread, for its worker.
type visitor struct {
	plan      *Plan
	listing   *source.Listing
	share     *shard.Plan
	worker    *worker
	out       *output.Writer // the worker's
	waiter    *waiter        // likewise
	ending    context.Context
	needsInfo bool // whether a regular file is worth a system call for its description

	flushed int64       // how much the worker had printed at the last flush
	in      input.Input // here, so that it is not allocated for each file
}

func newVisitor(plan *Plan, listing *source.Listing, share *shard.Plan, w *worker) *visitor {
	needsInfo := plan.forbiddenInput() != nil || plan.Output.Format.AlignTabs || plan.ReadsTimes()
	return &visitor{plan: plan, listing: listing, share: share, worker: w, out: w.out, waiter: &w.waiter, ending: w.life.ending, needsInfo: needsInfo}
}

// visit is a [walk.Visit].
func (v *visitor) visit(ctx context.Context, entry *walk.Entry) error {
	part, ours := v.share.PartOf(entry)
	if !ours || v.plan.ListFiles && part.From > 0 {
		return nil
	}
	w := v.worker
	root, named := v.listing.Origin(entry)
	v.in = input.Input{} // a literal with fields would be built elsewhere and copied
	v.in.Name = v.listing.NameOf(entry.Path)
	v.in.Operand = named
	v.in.Part = part
	if root == nil {
		v.in.Path = entry.Path
	}
	switch {
	case entry.Err != nil:
		w.fail(v.in.Name, entry.Err)
	case !root.Wanted():
	case v.plan.ListFiles:
		w.list(&v.in)
	case !entry.Type.IsRegular() && v.out.AwaitTurn() != nil: // it may not be there to read twice, and may wait
	case entry.Type.IsRegular() && v.plan.Converter.Takes(entry.Path):
		v.searchConverted(ctx, entry)
	case root != nil:
		v.searchRoot(root)
	case !w.index.skipUnopened(entry, &v.in):
		v.searchEntry(entry)
	}
	if v.listing.MayWait() && v.out.Printed() != v.flushed {
		v.flushed = v.out.Printed()
		_ = v.out.Flush() // the writer keeps its error
	}
	if err := v.out.Err(); err != nil || ctx.Err() == nil {
		return err
	}
	return context.Cause(ctx)
}

func (v *visitor) searchEntry(entry *walk.Entry) {
	switch file, err := v.open(entry); {
	case err == nil:
		v.searchOpened(source.Attach(v.ending, &v.in, file, v.needsInfo))
		file.Close()
	case errors.Is(err, source.ErrNoWriter):
		v.worker.finishUnread(&v.in, nil)
	default:
		v.worker.fail(v.in.Name, err)
	}
}

// open does not wait past the end of the run, as opening a FIFO might.
func (v *visitor) open(entry *walk.Entry) (fs.File, error) {
	if entry.Type != fs.ModeNamedPipe {
		return entry.Open()
	}
	v.waiter.pause()
	defer v.waiter.resume()
	fifo := *entry
	return source.OpenUntil(v.ending, fifo.Open)
}

func (v *visitor) searchRoot(root *source.Root) {
	v.waiter.pause()
	err := root.Open(v.ending, &v.in)
	v.waiter.resume()
	if root.Shared == nil {
		v.searchOpened(err)
		return
	}
	origin, unseekable := root.Shared.Seek(0, io.SeekCurrent)
	result := v.searchOpened(err)
	v.leaveShared(root.Shared, result, origin, unseekable == nil)
}

// searchOpened searches the present input, whose opening has ended with err.
func (v *visitor) searchOpened(err error) (result stage.Result) {
	switch w, in := v.worker, &v.in; {
	case errors.Is(err, syscall.EISDIR):
		w.finishUnread(in, err)
	case err != nil:
		w.fail(in.Name, err)
	case in.Pace == input.Live:
		result = w.search(in)
		in.Close()
	case in.ReadCloser != nil:
		result = w.search(in)
	}
	return result
}

// leaveShared puts a file that other processes share where they expect it. At MaxCount, that
// is just after the last selected line if it can seek, for the next command to go on from.
// After a search that ends early although the user did not ask for that, it is at its end:
// whoever writes to it must not die of a closed pipe.
func (v *visitor) leaveShared(file *os.File, result stage.Result, origin int64, seekable bool) {
	switch {
	case v.out.Flush() != nil || result.Selected == 0:
	case result.Selected == v.plan.Select.MaxCount:
		if seekable && result.End > 0 {
			if _, err := file.Seek(origin+result.End, io.SeekStart); err != nil {
				v.worker.fail(v.in.Name, err)
			}
		}
	case result.Hidden || v.plan.report == output.Nothing:
		v.skipRest(file)
	}
}

// skipRest reports no errors: the answer stands, whatever comes.
func (v *visitor) skipRest(file *os.File) {
	if _, err := file.Seek(0, io.SeekEnd); err == nil {
		return
	}
	if pipe, err := input.Pipe(v.ending, file); err == nil {
		defer pipe.Close()
		_, _ = io.Copy(io.Discard, v.waiter.reader(&input.Input{ReadCloser: pipe}))
	}
}
