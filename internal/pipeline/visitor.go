package pipeline

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"syscall"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/walk"
)

// errNoWriter tells that the run ended before anybody opened a FIFO: it was empty.
var errNoWriter = errors.New("no writer came")

// A visitor makes an input of each entry that the walk gives its thread, for its worker.
type visitor struct {
	config    *Config
	operands  *operands
	shard     *shardPlan
	worker    *worker
	lister    *output.Lister // nil unless files are only listed
	needsInfo bool           // whether a regular file is worth a system call for its description

	flushed int64       // how much the worker had printed at the last flush
	in      input.Input // here, so that it is not allocated for each file
}

func newVisitor(config *Config, operands *operands, shard *shardPlan, w *worker) *visitor {
	v := &visitor{config: config, operands: operands, shard: shard, worker: w}
	v.needsInfo = w.stages.forbidden != nil || config.Output.Format.AlignTabs || config.ReadsTimes()
	if config.ListFiles {
		v.lister = output.NewLister(w.out, &w.stages.output)
	}
	return v
}

// visit is a [walk.Visit].
func (v *visitor) visit(ctx context.Context, entry *walk.Entry) error {
	part, ours := v.shard.partOf(entry)
	if !ours || v.lister != nil && part.From > 0 {
		return nil
	}
	w := v.worker
	v.in = input.Input{Name: v.operands.nameOf(entry.Path), Operand: v.operands.named(entry), Part: part}
	switch {
	case entry.Err != nil:
		w.fail(v.in.Name, entry.Err)
	case v.lister != nil:
		v.in.Path = entry.Path
		w.stages.outcome.selected.Store(true)
		v.lister.List(&v.in)
	case !entry.Type.IsRegular() && w.out.AwaitTurn() != nil: // it may not be there to read twice, and may wait
	case entry.Root && v.operands.opaque[entry.Path] != nil:
		v.searchOpaque(v.operands.opaque[entry.Path])
	case entry.Type.IsRegular() && v.config.Converter.Takes(entry.Path):
		v.config.Converter.search(ctx, w, &v.in, entry)
	default:
		v.searchEntry(entry)
	}
	if printed := w.out.Printed(); len(v.config.Lists) > 0 && printed != v.flushed { // the next name may be long in coming
		v.flushed = printed
		_ = w.out.Flush() // the writer keeps its error
	}
	return cmp.Or(w.out.Err(), context.Cause(ctx))
}

func (v *visitor) searchEntry(entry *walk.Entry) {
	v.in.Path = entry.Path
	file, err := v.open(entry)
	switch {
	case errors.Is(err, errNoWriter):
		v.worker.finishUnread(&v.in, nil)
	case err != nil:
		v.worker.fail(v.in.Name, err)
	default:
		v.searchFile(file)
		file.Close()
	}
}

// open does not wait past the end of the run, as opening a FIFO might.
func (v *visitor) open(entry *walk.Entry) (fs.File, error) {
	if entry.Type != fs.ModeNamedPipe {
		return entry.Open()
	}
	v.worker.waiter.pause()
	defer v.worker.waiter.resume()
	fifo := *entry
	return openUntil(v.worker.life.ending, fifo.Open)
}

// openUntil returns errNoWriter if ctx ends before a FIFO is open.
func openUntil[F fs.File](ctx context.Context, open func() (F, error)) (none F, _ error) {
	var (
		file   F
		err    error
		opened = make(chan struct{})
	)
	go func() {
		file, err = open()
		close(opened)
	}()
	select {
	case <-opened:
		return file, err
	case <-ctx.Done():
		return none, errNoWriter
	}
}

// searchFile searches an open file of any kind, and leaves it open.
func (v *visitor) searchFile(file fs.File) (result stage.Result) {
	w, in := v.worker, &v.in
	osFile, maybeSpecial := file.(*os.File)
	if maybeSpecial || v.needsInfo {
		var err error
		in.Info, err = file.Stat()
		if err != nil {
			w.fail(in.Name, err)
			return result
		}
	}
	switch {
	case in.Info != nil && in.Info.IsDir():
		w.finishUnread(in, syscall.EISDIR)
		return result
	case maybeSpecial && !in.Info.Mode().IsRegular():
		return v.searchSpecial(osFile)
	case in.Info != nil:
		in.Changed = in.Info.ModTime()
	}
	in.ReadCloser = file
	in.File, _ = file.(input.File)
	return w.search(in)
}

// searchSpecial searches a pipe, a terminal or a device.
func (v *visitor) searchSpecial(file *os.File) (result stage.Result) {
	w, in := v.worker, &v.in
	pipe, err := input.Pipe(w.life.ending, file)
	if err != nil {
		w.fail(in.Name, err)
		return result
	}
	defer pipe.Close()
	in.ReadCloser = pipe
	in.Pace = input.Live
	if in.Info.Mode().Type() == fs.ModeDevice { // a disk has an end
		in.Unfinished = func() bool { return true }
	}
	return w.search(in)
}

func (v *visitor) searchOpaque(operand *opaque) {
	switch operand.Kind {
	case URL:
		v.searchDownload(operand.download)
	case Inherited:
		v.searchInherited(operand.File)
	default:
		v.searchReader(operand.Reader)
	}
}

func (v *visitor) searchDownload(download <-chan *input.Input) {
	v.worker.waiter.pause()
	in := <-download
	v.worker.waiter.resume()
	if in != nil {
		defer in.Close()
		in.Operand = true
		in.Pace = input.Live
		v.worker.search(in)
	}
}

func (v *visitor) searchReader(r io.Reader) {
	switch r := r.(type) {
	case *os.File:
		v.searchFile(r)
		return
	case input.File:
		v.in.ReadCloser = io.NopCloser(r)
		v.in.File = r
	default:
		v.in.ReadCloser = input.Interruptible(v.worker.life.ending, r)
		v.in.Pace = input.Live
	}
	v.worker.search(&v.in)
}

// searchInherited searches a file that other processes share, so it matters where it is
// left. At MaxCount, that is just after the last selected line if it can seek, for the next
// command to go on from. After a search that ends early although the user did not ask for
// that, it is at its end: whoever writes to it must not die of a closed pipe.
func (v *visitor) searchInherited(file *os.File) {
	origin, unseekable := file.Seek(0, io.SeekCurrent)
	result := v.searchFile(file)
	switch {
	case v.worker.out.Flush() != nil || result.Selected == 0:
	case result.Selected == v.config.Select.MaxCount:
		if unseekable == nil && result.End > 0 {
			if _, err := file.Seek(origin+result.End, io.SeekStart); err != nil {
				v.worker.fail(v.in.Name, err)
			}
		}
	case result.Hidden || v.config.Output.Report == output.Nothing:
		v.skipRest(file)
	}
}

// skipRest reports no errors: the answer stands, whatever comes.
func (v *visitor) skipRest(file *os.File) {
	if _, err := file.Seek(0, io.SeekEnd); err == nil {
		return
	}
	if pipe, err := input.Pipe(v.worker.life.ending, file); err == nil {
		defer pipe.Close()
		_, _ = io.Copy(io.Discard, v.worker.waiter.reader(&input.Input{ReadCloser: pipe}))
	}
}
