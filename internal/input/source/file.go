package source

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"syscall"

	"github.com/sgrep/sgrep/internal/input"
)

// ErrNoWriter tells that the run ended before anybody opened a FIFO: it was empty.
var ErrNoWriter = errors.New("no writer came")

// OpenUntil returns ErrNoWriter if ctx ends before a FIFO is open.
func OpenUntil[F fs.File](ctx context.Context, open func() (F, error)) (none F, _ error) {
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
		return none, ErrNoWriter
	}
}

// Attach makes an open file of any kind the content of an input. A pipe, a terminal or a device
// makes it live: its reads then end with ctx, and closing it leaves the file open.
//
// A file that the walk knows to be regular is described only if needsInfo, as that takes a system call.
func Attach(ctx context.Context, in *input.Input, file fs.File, needsInfo bool) (err error) {
	osFile, maybeSpecial := file.(*os.File)
	if maybeSpecial || needsInfo {
		in.Info, err = file.Stat()
	}
	switch {
	case err != nil:
		return err
	case in.Info != nil && in.Info.IsDir():
		return syscall.EISDIR
	case maybeSpecial && !in.Info.Mode().IsRegular():
		if in.Info.Mode().Type() == fs.ModeDevice { // a disk has an end
			in.Unfinished = func() bool { return true }
		}
		in.Pace = input.Live
		in.ReadCloser, err = input.Pipe(ctx, osFile)
		if pipe, ok := in.ReadCloser.(interface{ Arrived() bool }); ok {
			in.Arrived = pipe.Arrived
		}
		return err
	case in.Info != nil:
		in.Changed = in.Info.ModTime()
	}
	in.ReadCloser = file
	in.File, _ = file.(input.File)
	return nil
}

// readPipe searches a pipe beside the walk.
func readPipe(host *Host, name string, file *os.File) {
	pipe, err := input.Pipe(host.Ending, file)
	if err != nil {
		host.Trouble(name, err)
		return
	}
	host.Search(&input.Input{ReadCloser: pipe, Name: name, Operand: true})
}
