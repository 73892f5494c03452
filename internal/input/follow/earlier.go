package follow

import (
	"context"
	"io"

	"github.com/sgrep/sgrep/internal/input"
)

// earlierText returns a function that opens the text before a file's present position. That text ends early if
// ctx does. There is none for a compressed file, as a tree may have many, and each decoder takes memory.
func earlierText(ctx context.Context, file *followedFile) func() (io.ReadCloser, error) {
	if file.offset == 0 || file.compressed {
		return nil
	}
	raw := readerUntil{ctx, io.NewSectionReader(file.File, 0, file.offset)}
	return func() (io.ReadCloser, error) {
		return file.decoding.Open(&input.Input{ReadCloser: io.NopCloser(raw), Pace: input.OneOfMany})
	}
}

// A readerUntil ends when its context does.
type readerUntil struct {
	ctx    context.Context
	reader io.Reader
}

func (r readerUntil) Read(p []byte) (int, error) {
	if r.ctx.Err() != nil {
		return 0, io.EOF
	}
	return r.reader.Read(p)
}
