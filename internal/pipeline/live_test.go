package pipeline

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
)

// A stoppingConsole ends a run as soon as it shows a line.
type stoppingConsole struct {
	memoryConsole
	stop func()
}

func (c *stoppingConsole) Flush() error {
	if c.pending.Len() > 0 {
		c.stop()
	}
	return c.memoryConsole.Flush()
}

func TestLastLineOfAFollowedFileHasItsPlaceInAllOfIt(t *testing.T) {
	const miss, misses = "miss\n", firstStretch // so the file is longer than what is searched first
	path := filepath.Join(t.TempDir(), "log")
	if err := os.WriteFile(path, []byte(strings.Repeat(miss, misses)+"hit\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for place, format := range map[int]output.Format{misses + 1: {Numbers: true}, misses * len(miss): {Offsets: true}} {
		plan, err := Resolve(Config{
			Sources:  []source.Source{source.Path(path)},
			Follow:   source.FollowAll,
			Patterns: []string{"hit"},
			Output:   output.Options{Last: 1, Format: format},
		})
		if err != nil {
			t.Fatal(err)
		}
		ctx, stop := context.WithTimeout(t.Context(), time.Minute) // only so that a fault does not hang
		console := stoppingConsole{stop: stop}
		_, err = New(plan, &console).Execute(ctx)
		stop()
		if want := fmt.Sprintf("%d:hit\n", place); console.shown != want {
			t.Errorf("%q, %v, want %q", console.shown, err, want)
		}
	}
}
