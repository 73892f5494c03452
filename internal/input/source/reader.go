package source

import (
	"context"
	"io"
	"os"

	"github.com/sgrep/sgrep/internal/input"
)

// A Reader is one that a Go program has. If it can be read at any offset, it is searched like a file.
type Reader struct {
	Name   string
	Reader io.Reader
}

// Info implements [Source].
func (s Reader) Info() Info { return Info{Name: s.Name, How: "a reader"} }

// AddTo implements [Source].
func (s Reader) AddTo(l *Listing) { l.roots = append(l.roots, Root{Name: s.Name, Open: s.open}) }

func (s Reader) open(ctx context.Context, in *input.Input) error {
	switch r := s.Reader.(type) {
	case *os.File:
		return Attach(ctx, in, r, true)
	case input.File:
		in.ReadCloser = io.NopCloser(r)
		in.File = r
	default:
		in.ReadCloser = input.Interruptible(ctx, r)
		in.Pace = input.Live
	}
	return nil
}
