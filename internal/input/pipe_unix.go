//go:build unix

package input

import (
	"context"
	"errors"
	"io"
	"os"

	"golang.org/x/sys/unix"

	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// A pipe waits for its file or for a context, whichever is ready first. A deadline
// would need the file in non-blocking mode, which other processes that share it
// would then be in too.
type pipe struct {
	ctx                     context.Context
	file                    *os.File
	polled                  [2]unix.PollFd
	cancelRead, cancelWrite *os.File // a pipe whose write end closes when ctx ends, which wakes the poll
	unwatch                 func() bool
	read                    int64
}

// Pipe returns a reader of a pipe, terminal or device whose reads end with ctx.
// Closing it leaves the file open.
func Pipe(ctx context.Context, file *os.File) (io.ReadCloser, error) {
	cancelRead, cancelWrite, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	p := &pipe{
		ctx:         ctx,
		file:        file,
		cancelRead:  cancelRead,
		cancelWrite: cancelWrite,
		unwatch:     context.AfterFunc(ctx, func() { cancelWrite.Close() }),
	}
	for i, f := range []*os.File{file, cancelRead} {
		conn, err := f.SyscallConn()
		if err == nil {
			err = conn.Control(func(fd uintptr) { p.polled[i] = unix.PollFd{Fd: int32(fd), Events: unix.POLLIN} })
		}
		if err != nil {
			return nil, errors.Join(err, p.Close())
		}
	}
	return p, nil
}

func (p *pipe) Read(buffer []byte) (int, error) {
	for { // any other failure is left for the read to meet
		if _, err := unix.Poll(p.polled[:], -1); !errors.Is(err, unix.EINTR) {
			break
		}
	}
	if err := context.Cause(p.ctx); err != nil {
		return 0, err
	}
	n, err := p.file.Read(buffer)
	fsys.Carry(p.file, p.read, n)
	p.read += int64(n)
	return n, err
}

// Arrived is for [Input.Arrived].
func (p *pipe) Arrived() bool {
	ready, err := unix.Poll(p.polled[:], 0)
	return err == nil && ready > 0
}

func (p *pipe) Close() error {
	p.unwatch()
	p.cancelWrite.Close()
	return p.cancelRead.Close()
}
