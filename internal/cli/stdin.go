package cli

import (
	"context"
	"io"
	"os"

	source "github.com/sgrep/sgrep/internal/input"
)

// searchStdin searches standard input. That is shared with other processes, so it
// matters where it is left. After -m, it is just after the last selected line if
// it can seek, for the next command to go on from. After a search that ends early
// although the user did not ask for that, it is at its end: whoever writes to it
// must not die of a closed pipe.
func (w *worker) searchStdin(ctx context.Context, named bool) {
	origin, unseekable := os.Stdin.Seek(0, io.SeekCurrent)
	result := w.searchFile(ctx, os.Stdin, named)
	switch {
	case w.flush() != nil || result.Selected == 0:
	case result.Selected == w.maxCount:
		if unseekable == nil && result.End > 0 {
			if _, err := os.Stdin.Seek(origin+result.End, io.SeekStart); err != nil {
				w.complain(err)
			}
		}
	case result.Hidden || w.report == reportNothing:
		w.skipRestOfStdin()
	}
}

// skipRestOfStdin reports no errors: the answer stands, whatever comes.
func (w *worker) skipRestOfStdin() {
	if _, err := os.Stdin.Seek(0, io.SeekEnd); err == nil {
		return
	}
	if pipe, err := source.Pipe(w.ending, os.Stdin); err == nil {
		defer pipe.Close()
		_, _ = io.Copy(io.Discard, liveReader{source.Input{ReadCloser: pipe}, w})
	}
}
