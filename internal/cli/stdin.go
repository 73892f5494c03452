package cli

import (
	"context"
	"io"
	"os"

	"github.com/sgrep/sgrep/stream"
)

// Standard input is shared with other processes, so it matters where it is left.

// searchStdin searches standard input. If -m ends that and it can seek, it is left
// just after the last selected line, for the next command to go on from.
func (w *worker) searchStdin(ctx context.Context) (stream.Result, error) {
	origin, unseekable := os.Stdin.Seek(0, io.SeekCurrent)
	result, err := w.search(ctx, os.Stdin)
	if err == nil && unseekable == nil && result.End > 0 && result.Selected == w.maxCount {
		_, err = os.Stdin.Seek(origin+result.End, io.SeekStart)
	}
	return result, err
}

// skipRestOfStdin moves to the end of standard input, after a search that ended
// early although the user did not ask for that. Whoever writes to it must not
// die of a closed pipe.
func skipRestOfStdin() {
	if _, err := os.Stdin.Seek(0, io.SeekEnd); err != nil {
		_, _ = io.Copy(io.Discard, os.Stdin) // the answer stands, whatever comes
	}
}
