// Package convert runs the program that turns a file into text.
package convert

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"

	"github.com/sgrep/sgrep/internal/sys/fsys"
)

const (
	// maxComplaint is how much of a converter's standard error is quoted.
	maxComplaint = 2 << 10

	// lingering is how long a child of the converter may keep that open after the converter's end.
	lingering = time.Second
)

// An Output is what a running converter prints. If the converter fails, so does the last read.
type Output struct {
	pipe io.ReadCloser
	wait func() error
	end  context.CancelFunc
}

// Start runs a program with some flags and the path of a file as its arguments, and the file as its standard
// input. The program and its children are ended with ctx, or when the output is closed.
func Start(ctx context.Context, program, path string, flags ...string) (*Output, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	ctx, end := context.WithCancel(ctx)
	var complaint limitedBuffer
	cmd := exec.CommandContext(ctx, program, append(flags, path)...)
	cmd.Stdin = file
	cmd.Stderr = &complaint
	cmd.WaitDelay = lingering
	endWithChildren(cmd)
	pipe, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		end()
		return nil, &StartError{Program: program, Cause: fsys.Cause(err)}
	}
	context.AfterFunc(ctx, func() { pipe.Close() })
	return &Output{pipe: pipe, end: end, wait: sync.OnceValue(func() error {
		if err := cmd.Wait(); err != nil && !errors.Is(err, exec.ErrWaitDelay) {
			return &ExitError{Program: program, Cause: err, Complaint: string(bytes.TrimSpace(complaint.text))}
		}
		return nil
	})}, nil
}

func (o *Output) Read(p []byte) (int, error) {
	n, err := o.pipe.Read(p)
	if err == nil {
		return n, nil
	}
	if failure := o.wait(); failure != nil {
		return n, failure
	}
	return n, io.EOF
}

// Close ends the converter, if it is still running.
func (o *Output) Close() error {
	o.end()
	_ = o.wait() // that it was ended is no failure, and any other has been read
	return nil
}

// A limitedBuffer keeps the start of what is written to it.
type limitedBuffer struct{ text []byte }

func (b *limitedBuffer) Write(p []byte) (int, error) {
	b.text = append(b.text, p[:min(len(p), maxComplaint-len(b.text))]...)
	return len(p), nil
}
