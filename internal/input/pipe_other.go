//go:build !unix

package input

import (
	"context"
	"io"
	"os"
)

type pipe struct {
	io.Reader
	unwatch func() bool
}

// Pipe returns a reader of a pipe, terminal or device whose reads end with ctx,
// which closes the file. Closing the reader leaves it open.
func Pipe(ctx context.Context, file *os.File) (io.ReadCloser, error) {
	return pipe{file, context.AfterFunc(ctx, func() { file.Close() })}, nil
}

func (p pipe) Close() error {
	p.unwatch()
	return nil
}
