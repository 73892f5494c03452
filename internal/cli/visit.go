package cli

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"syscall"
	"time"

	source "github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/stream"
	"github.com/sgrep/sgrep/walk"
)

// visit searches an entry of the walk.
func (w *worker) visit(ctx context.Context, entry *walk.Entry) error {
	var ours bool
	if w.part, ours = w.shard.partOf(entry); !ours || w.listFiles && w.part.from > 0 {
		return nil
	}
	w.name, w.changed = w.nameOf(entry.Path), time.Time{}
	named := w.named(entry.Root)
	if w.listFiles && entry.Err == nil {
		w.selected.Store(true)
		w.printer.Begin(w.name, true, 0)
		w.printer.Name()
		w.inOrder(nil)
		return w.err
	}
	if entry.Err == nil && !entry.Type.IsRegular() {
		// It may not be there to read twice, and may keep us waiting.
		if w.err = w.out.AwaitTurn(); w.flush() != nil {
			return w.err
		}
	}
	switch {
	case entry.Root && w.remotes[entry.Path] != nil:
		w.pause()
		input := <-w.remotes[entry.Path].turns
		if w.resume(); input != nil {
			w.name = input.Name
			w.searchInput(ctx, *input, named)
		}
	case entry.Root && entry.Path == stdinOperand:
		w.name = w.label
		w.searchStdin(ctx, named)
	default:
		file, err := w.open(entry)
		switch {
		case errors.Is(err, errNoWriter):
			w.begin(nil, named)
			w.conclude(stream.Result{}, nil)
		case err != nil:
			w.complain(err)
		default:
			w.searchFile(ctx, file, named)
			file.Close()
		}
	}
	return w.err
}

// errNoWriter tells that the search ended before anybody opened a FIFO: it was empty.
var errNoWriter = errors.New("no writer came")

// open does not outwait the end of the search, as opening a FIFO might.
func (w *worker) open(entry *walk.Entry) (fs.File, error) {
	if entry.Type != fs.ModeNamedPipe {
		return entry.Open()
	}
	var (
		file   fs.File
		err    error
		fifo   = *entry
		opened = make(chan struct{})
	)
	go func() {
		file, err = fifo.Open()
		close(opened)
	}()
	w.pause()
	defer w.resume()
	select {
	case <-opened:
		return file, err
	case <-w.ending.Done():
		return nil, errNoWriter
	}
}

// searchFile searches an open file of any kind. It spends a stat on a regular one
// only where a flag needs it.
func (w *worker) searchFile(ctx context.Context, file fs.File, named bool) (result stream.Result) {
	var (
		info fs.FileInfo
		err  error
	)
	osFile, maybeSpecial := file.(*os.File)
	if maybeSpecial || w.output != nil || w.format.AlignTabs || w.windowed {
		info, err = file.Stat()
	}
	switch {
	case err != nil:
		w.complain(err)
	case info != nil && info.IsDir():
		if w.begin(info, named) {
			w.conclude(result, syscall.EISDIR)
		}
	case maybeSpecial && !info.Mode().IsRegular():
		input := source.Input{Info: info}
		if info.Mode().Type() == fs.ModeDevice { // a disk has an end
			input.Unfinished = func() bool { return true }
		}
		if input.ReadCloser, err = source.Pipe(w.ending, osFile); err == nil {
			return w.searchInput(ctx, input, named)
		}
		w.complain(err)
	case w.begin(info, named):
		if info != nil {
			w.changed = info.ModTime()
		}
		result, err = w.searchRegular(file)
		w.conclude(result, err)
	}
	return result
}

// searchInput searches what may keep the worker waiting, and closes it.
func (w *worker) searchInput(ctx context.Context, input source.Input, named bool) (result stream.Result) {
	defer input.Close()
	if w.beside {
		w.resume()
		defer w.pause()
	}
	if w.begin(input.Info, named) {
		var err error
		c := content{reader: w.meter.reader(liveReader{input, w}), decoding: &w.decoding, pace: decode.Live, framed: input.Framed && w.binary != stream.BinaryIsText}
		if w.beside {
			c.pace = decode.Crowded
		}
		if input.Decoded {
			c.decoding = &decode.Options{Decompress: w.decoding.Decompress}
		}
		result, err = w.searchContent(ctx, c)
		w.conclude(result, err)
	}
	return result
}
