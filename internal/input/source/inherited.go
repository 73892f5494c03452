package source

import (
	"context"
	"io"
	"os"

	"github.com/sgrep/sgrep/internal/input"
)

// Inherited is a file that other processes share, such as standard input.
type Inherited struct {
	Name string
	File *os.File

	// Copy, if set, is given all that is read of a stream, unless files are followed.
	Copy io.Writer
}

// Info implements [Source].
func (s Inherited) Info() Info { return Info{Name: s.Name, File: s.File} }

// AddTo implements [Source]. Beside followed files, a pipe is read at once, as they never end.
func (s Inherited) AddTo(l *Listing) {
	if l.opts.Follow != FollowNothing && s.isStream() {
		l.addLive(func(host *Host) { readPipe(host, s.Name, s.File) })
		return
	}
	l.roots = append(l.roots, Root{
		Name:   s.Name,
		Open:   s.open,
		Size:   func() (int64, bool) { return regularSize(s.File.Stat()) },
		Shared: s.File,
	})
}

func (s Inherited) open(ctx context.Context, in *input.Input) error {
	err := Attach(ctx, in, s.File, true)
	if err == nil && s.Copy != nil && in.File == nil {
		in.ReadCloser = struct {
			io.Reader
			io.Closer
		}{io.TeeReader(in.ReadCloser, s.Copy), in.ReadCloser}
	}
	return err
}

func (s Inherited) isStream() bool {
	info, err := s.File.Stat()
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}
