package pipeline

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
)

// A memoryConsole shows only what has been flushed.
type memoryConsole struct {
	pending  bytes.Buffer
	shown    string
	messages []output.Message
}

func (c *memoryConsole) Write(p []byte) (int, error) { return c.pending.Write(p) }

func (c *memoryConsole) Flush() error {
	c.shown = c.pending.String()
	return nil
}

func (c *memoryConsole) Report(m output.Message) { c.messages = append(c.messages, m) }

func planFor(t *testing.T, sources ...source.Source) *Plan {
	t.Helper()
	plan, err := Resolve(Config{Sources: sources, Patterns: []string{"hit"}, Threads: 2, Totals: true})
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestFailuresAreMessagesAndTheRunGoesOn(t *testing.T) {
	broken := errors.New("broken")
	plan := planFor(t,
		source.Path(t.TempDir()+"/missing"),
		source.Reader{Name: "cut", Reader: io.MultiReader(strings.NewReader("hit 1\n"), iotest.ErrReader(broken))},
		source.Reader{Name: "whole", Reader: strings.NewReader("no\nhit 2\n")},
	)
	var console memoryConsole
	summary, err := New(plan, &console).Execute(t.Context())
	if err != nil || console.shown != "hit 1\nhit 2\n" || !summary.Selected || summary.Failures != 2 || summary.Totals.Lines != 3 {
		t.Fatalf("%+v, %v, %q", summary, err, console.shown)
	}
	if !errors.Is(console.messages[0].Err, fs.ErrNotExist) || !errors.Is(console.messages[1].Err, broken) {
		t.Errorf("%+v", console.messages)
	}
}

func TestOutputIsFlushedBeforeEachReadThatMayWait(t *testing.T) {
	var (
		console memoryConsole
		shown   []string
	)
	lines := []string{"hit 1\n", "hit 2\n"}
	plan := planFor(t, source.Reader{Reader: readerFunc(func(p []byte) (int, error) {
		shown = append(shown, console.shown)
		if len(shown) > len(lines) {
			return 0, io.EOF
		}
		return copy(p, lines[len(shown)-1]), nil
	})})
	if _, err := New(plan, &console).Execute(t.Context()); err != nil || !slices.Equal(shown, []string{"", "hit 1\n", "hit 1\nhit 2\n"}) {
		t.Errorf("%q, %v", shown, err)
	}
}

func TestIdleTimeoutEndsAnInputThatHasNoEnd(t *testing.T) {
	silent, writer := io.Pipe()
	defer writer.Close()
	plan := planFor(t, source.Reader{Reader: silent})
	plan.IdleTimeout = time.Millisecond
	if summary, err := New(plan, new(memoryConsole)).Execute(t.Context()); err != nil || summary.Failures != 0 || summary.Totals.Searches != 1 {
		t.Errorf("%+v, %v", summary, err)
	}
}
