package stage

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/stage/ranges"
	"github.com/sgrep/sgrep/search"
)

func newSearcher(t *testing.T, pattern string, opts Options) *Searcher {
	t.Helper()
	compiled, err := search.Compile([]string{pattern}, search.Options{Syntax: search.Extended})
	if err != nil {
		t.Fatal(err)
	}
	return New(compiled, opts)
}

func describe(number, offset int64, selected bool, text string, spans [][]int) string {
	return fmt.Sprintf("%d@%d %v %q %v", number, offset, selected, text, spans)
}

// selection is the part of a result that is about the selected lines.
func selection(r Result) Result { return Result{Selected: r.Selected, Hidden: r.Hidden, End: r.End} }

// collect searches input and describes each line that the sink gets.
func collect(t *testing.T, s *Searcher, input io.Reader) ([]string, Result, error) {
	t.Helper()
	return collectInput(t, s, Input{Reader: input})
}

// collectInput gives the sink branches in about half of all trials.
func collectInput(t *testing.T, s *Searcher, input Input) ([]string, Result, error) {
	t.Helper()
	all := new(collector)
	sink := Sink{Line: all.Line}
	if s.sizes.hits%2 == 0 {
		sink.Branch = func(wait func() error) Branch { return &collector{parent: all, wait: wait} }
	}
	input.Overlap = alwaysOverlap{}
	result, err := s.SearchInput(t.Context(), input, sink)
	return all.lines, selection(result), err
}

// A collector describes lines. As a branch, it keeps only a few before it waits for its turn.
type collector struct {
	lines  []string
	parent *collector
	wait   func() error
}

func (c *collector) Line(line *delivery.Line) error {
	var (
		text  strings.Builder
		spans [][]int
	)
	for span := range line.Spans() {
		spans = append(spans, []int{int(span.Start), int(span.End)})
	}
	_, err := line.WriteTo(&text)
	c.lines = append(c.lines, describe(line.Number, line.Offset, line.Selected, text.String(), spans))
	if err != nil || c.parent == nil || len(c.lines) < 5 {
		return err
	}
	if err := c.wait(); err != nil {
		return err
	}
	return c.Merge()
}

func (c *collector) Merge() error {
	c.parent.lines = append(c.parent.lines, c.lines...)
	c.lines = nil
	return nil
}

// reference selects lines in the plainest way, with all of the text at hand.
func reference(re *regexp.Regexp, text string, opts Options, counting bool) (out []string, result Result) {
	binaryFrom := len(text) + 1
	if nul := strings.IndexByte(text, 0); nul >= 0 && opts.Binary != BinaryIsText {
		binaryFrom = strings.LastIndexByte(text[:nul], '\n') + 1
		text = strings.ReplaceAll(text, "\x00", "\n")
		if opts.Binary == SkipBinary {
			text = text[:binaryFrom]
		}
	}
	lines := slices.Collect(strings.Lines(text))
	selected, shown := make([]bool, len(lines)), make([]bool, len(lines))
	offsets := make([]int, len(lines)+1)
	for i, line := range lines {
		offsets[i+1] = offsets[i] + len(line)
		lines[i] = strings.TrimSuffix(line, "\n")
		if re.MatchString(lines[i]) == opts.Invert || result.End > 0 || result.Hidden {
			continue
		}
		result.Selected++
		if result.Selected == opts.MaxCount {
			result.End = int64(offsets[i+1])
		}
		result.Hidden = offsets[i] >= binaryFrom && !counting
		if result.Hidden {
			continue
		}
		selected[i] = true
		for j := max(i-int(opts.Before), 0); j <= min(i+int(opts.After), len(lines)-1); j++ {
			shown[j] = true
		}
	}
	for i, line := range lines {
		if shown[i] && offsets[i] < binaryFrom && !counting {
			out = append(out, describe(int64(i+1), int64(offsets[i]), selected[i], line, re.FindAllStringIndex(line, -1)))
		}
	}
	return out, result
}

// fitfulReader reads random amounts, and is not a file.
type fitfulReader struct {
	io.Reader
	rng *rand.Rand
}

func (r fitfulReader) Read(p []byte) (int, error) { return r.Reader.Read(p[:1+r.rng.IntN(len(p))]) }

// alwaysOverlap has a stream searched on all threads.
type alwaysOverlap struct{ flush func() error }

func (alwaysOverlap) Allow() bool { return true }

func (o alwaysOverlap) Flush() error {
	if o.flush == nil {
		return nil
	}
	return o.flush()
}

func (alwaysOverlap) End() {}

func TestAnyReadSizeChunkSizeAndThreadCountGiveTheSameLines(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	oneOf := func(values ...int64) int64 { return values[rng.IntN(len(values))] }
	for range 3000 {
		pattern := []string{"ab", "abba", "a|bb", "^b+", "a.*c$", "[bc]{3}"}[rng.IntN(6)]
		opts := Options{
			Invert: rng.IntN(3) == 0, MaxCount: oneOf(0, 0, 1, 3, 20), Numbers: true, Binary: Binary(rng.IntN(3)),
			Before: oneOf(0, 0, 1, 2, 30), After: oneOf(0, 0, 1, 2, 30), Threads: 1 + rng.IntN(4),
		}
		alphabet := []string{"aabbc\n", "ab\n\n", "aaaaaaaaaaaaaaaaaaabccccc\n", "xxxxxab\n"}[rng.IntN(4)]
		text := make([]byte, rng.IntN(600))
		for i := range text {
			text[i] = alphabet[rng.IntN(len(alphabet))]
			if rng.IntN(1000) == 0 {
				text[i] = 0
			}
		}
		oracle := regexp.MustCompile(pattern)
		oracle.Longest()
		want, wantResult := reference(oracle, string(text), opts, false)
		_, wantCount := reference(oracle, string(text), opts, true)

		s := newSearcher(t, pattern, opts)
		block := 1 + rng.IntN(1<<rng.IntN(8))
		s.sizes = sizes{block: block, held: block + rng.IntN(40), hits: 1 + rng.IntN(20)}
		for name, open := range map[string]func() io.Reader{
			"file":   func() io.Reader { return bytes.NewReader(text) },
			"stream": func() io.Reader { return fitfulReader{bytes.NewReader(text), rand.New(rand.NewPCG(2, 2))} },
		} {
			got, result, err := collect(t, s, open())
			if err != nil || result != wantResult || !slices.Equal(got, want) {
				t.Fatalf("%q, %+v, %+v, %s %q:\n got %+v, %v, %q\nwant %+v, %q", pattern, opts, s.sizes, name, text, result, err, got, wantResult, want)
			}
			result, err = s.SearchInput(t.Context(), Input{Reader: open(), Overlap: alwaysOverlap{}}, Sink{})
			if err != nil || selection(result) != wantCount {
				t.Fatalf("%q, %+v, %+v, %s %q: counted %+v, %v, want %+v", pattern, opts, s.sizes, name, text, result, err, wantCount)
			}
		}
	}
}

func TestEarlyNULMakesTheWholeFileBinary(t *testing.T) {
	for at, wantLines := range map[int]int{32<<10 - 1: 0, 32 << 10: 1} {
		text := "match\n" + strings.Repeat("x", at-6) + "\x00\nmatch\n"
		lines, result, err := collect(t, newSearcher(t, "match", Options{}), strings.NewReader(text))
		if len(lines) != wantLines || !result.Hidden || err != nil {
			t.Errorf("NUL at %d: %q, %+v, %v", at, lines, result, err)
		}
	}
}

func TestSpillIsARingNoLargerThanTheLimit(t *testing.T) {
	var text strings.Builder
	for i := range 2000 {
		fmt.Fprintf(&text, "line %04d\n", i)
	}
	opts := Options{Before: 20, Numbers: true, MaxLineSize: 213}
	s := newSearcher(t, "line 1.50", opts)
	s.sizes.block = 7
	s.sizes.held = 16
	got, _, err := collect(t, s, iotest.HalfReader(strings.NewReader(text.String())))
	if want, _ := reference(regexp.MustCompile("line 1.50"), text.String(), opts, false); err != nil || !slices.Equal(got, want) {
		t.Errorf("error %v, lines %q", err, got)
	}
}

func TestLineLimitIsExactAndOnlyForWhatMustBeKept(t *testing.T) {
	for length, wantErr := range map[int]error{100: nil, 101: ErrLineTooLong} {
		text := "a\n" + strings.Repeat("a", length) + "\na\n"
		s := newSearcher(t, "a", Options{MaxLineSize: 100})
		for _, pipe := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.HalfReader, iotest.DataErrReader} {
			if _, _, err := collect(t, s, pipe(strings.NewReader(text))); !errors.Is(err, wantErr) {
				t.Errorf("a line of %d from a pipe: %v, want %v", length, err, wantErr)
			}
			if result, err := s.Search(t.Context(), pipe(strings.NewReader(text)), Sink{}); result.Selected != 3 || err != nil {
				t.Errorf("counting a line of %d: %+v, %v", length, result, err)
			}
		}
		if lines, _, err := collect(t, s, strings.NewReader(text)); len(lines) != 3 || err != nil {
			t.Errorf("a line of %d from a file: %d lines, %v", length, len(lines), err)
		}
	}
}

func TestMissingTemporaryDirectoryIsNamed(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "missing")
	t.Setenv("TMPDIR", missing)
	t.Setenv("TMP", missing)
	_, _, err := collect(t, newSearcher(t, "a", Options{}), iotest.HalfReader(strings.NewReader(strings.Repeat("a", 3<<20))))
	if !errors.Is(err, os.ErrNotExist) || !strings.Contains(err.Error(), missing) {
		t.Errorf("error %v", err)
	}
}

func TestFileThatChangesDuringTheSearch(t *testing.T) {
	const lines = 1 << 20
	for _, threads := range []int{1, 3} {
		for name, c := range map[string]struct {
			change   func(*os.File) error
			selected int64
			err      error
		}{
			"grows": {func(f *os.File) error {
				_, err := f.WriteAt([]byte("hit\nhit\n"), 8*lines)
				return err
			}, 3, nil},
			"shrinks": {func(f *os.File) error { return f.Truncate(7 * lines) }, 1, ErrTruncated},
		} {
			text := bytes.Repeat([]byte("nothing\n"), lines)
			copy(text[lines:], "hit")
			path := filepath.Join(t.TempDir(), "log")
			if err := os.WriteFile(path, text, 0o600); err != nil {
				t.Fatal(err)
			}
			f, err := os.OpenFile(path, os.O_RDWR, 0)
			if err != nil {
				t.Fatal(err)
			}
			result, err := newSearcher(t, "hit", Options{Threads: threads}).Search(t.Context(), f, Sink{Line: func(*delivery.Line) error { return c.change(f) }})
			f.Close()
			if result.Selected != c.selected || !errors.Is(err, c.err) {
				t.Errorf("%s, %d threads: %+v, %v", name, threads, result, err)
			}
		}
	}
}

// liar is a file that gives a wrong size.
type liar struct {
	*strings.Reader
	size int64
}

func (l liar) Seek(offset int64, whence int) (int64, error) {
	if whence == io.SeekEnd {
		return l.size, nil
	}
	return l.Reader.Seek(offset, whence)
}

func TestFileThatLiesAboutItsSize(t *testing.T) {
	const lines = 1 << 20
	for _, size := range []int64{0, 3 * lines, 1 << 40} {
		input := liar{strings.NewReader(strings.Repeat("hit\n", lines)), size}
		if result, err := newSearcher(t, "hit", Options{Threads: 3}).Search(t.Context(), input, Sink{}); result.Selected != lines || err != nil {
			t.Errorf("size %d: %+v, %v", size, result, err)
		}
	}
}

func TestReadErrorComesAfterWhatWasRead(t *testing.T) {
	broken := errors.New("broken")
	lines, _, err := collect(t, newSearcher(t, "a", Options{}), io.MultiReader(strings.NewReader("a\nb\nca"), iotest.ErrReader(broken)))
	if len(lines) != 2 || !errors.Is(err, broken) {
		t.Errorf("%q, %v", lines, err)
	}
}

func TestAnyEndsWithoutWaitingForTheLineToEnd(t *testing.T) {
	input := io.MultiReader(strings.NewReader("welcome\nlogin:"), iotest.ErrReader(errors.New("read on")))
	if result, err := newSearcher(t, "log[a-z]+:", Options{Any: true}).Search(t.Context(), input, Sink{}); result.Selected != 1 || err != nil {
		t.Errorf("%+v, %v", result, err)
	}
}

func TestCancellingInterruptsAWaitingRead(t *testing.T) {
	near, far := net.Pipe()
	defer near.Close()
	defer far.Close()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	go func() {
		_, _ = far.Write([]byte("nothing\n"))
		cancel()
	}()
	if _, err := newSearcher(t, "a", Options{}).Search(ctx, near, Sink{}); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

func TestLinesGivenUpOnAreNumberedAndNeverSelected(t *testing.T) {
	filler := strings.Repeat("no\n", 1<<20)
	text := "aa\n" + filler + strings.Repeat("ab", 100_000) + "\n" + filler + "aa\n"
	for invert, selected := range map[bool]int64{false: 2, true: 2 << 20} {
		var given []int64
		s := newSearcher(t, `^(a|b)*\1c?$`, Options{Invert: invert, Threads: 2})
		result, err := s.Search(t.Context(), strings.NewReader(text), Sink{GaveUp: func(line int64, _ *search.LimitError) error {
			given = append(given, line)
			return nil
		}})
		if result.Selected != selected || err != nil || !slices.Equal(given, []int64{1<<20 + 2}) {
			t.Errorf("invert %v: %+v, %v, gave up on %v", invert, result, err, given)
		}
	}
}

func TestSearchAllocatesNothing(t *testing.T) {
	text := strings.Repeat("some text\nwith a needle in it\n", 2000)
	for _, pattern := range []string{"needle", "needle|pin", "ne+dle"} {
		s := newSearcher(t, pattern, Options{Numbers: true, Before: 1})
		input, spans := strings.NewReader(text), 0
		sink := Sink{Line: func(line *delivery.Line) error {
			for range line.Spans() {
				spans++
			}
			return nil
		}}
		allocs := testing.AllocsPerRun(5, func() {
			input.Reset(text)
			_, _ = s.Search(context.Background(), input, sink)
		})
		if allocs != 0 || spans != 6*2000 {
			t.Errorf("%s: %v allocations, %d spans", pattern, allocs, spans)
		}
	}
}

// A flawedFile has a byte that cannot be read.
type flawedFile struct {
	*strings.Reader
	flaw int64
}

var errFlaw = errors.New("bad sector")

func (f flawedFile) ReadAt(p []byte, offset int64) (int, error) {
	if offset > f.flaw || offset+int64(len(p)) <= f.flaw {
		return f.Reader.ReadAt(p, offset)
	}
	n, _ := f.Reader.ReadAt(p[:f.flaw-offset], offset)
	return n, errFlaw
}

func (f flawedFile) Read(p []byte) (int, error) {
	offset, _ := f.Seek(0, io.SeekCurrent)
	n, err := f.ReadAt(p, offset)
	_, _ = f.Seek(int64(n), io.SeekCurrent)
	return n, err
}

func TestReadErrorAnywhereInAFileIsNeverAnAnswer(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	for range trials(t, 1000) {
		c := newTrial(rng, ranges.MaxDisorder)
		c.opts.MaxCount = 0
		c.query.Sorted = rng.IntN(2) == 0
		s := c.searcher(t)
		input := Input{Reader: strings.NewReader(c.text), From: rng.Int64N(2) * int64(len(c.text)/2)}
		want, _, _ := collectInput(t, s, input)
		input.Reader = flawedFile{strings.NewReader(c.text), rng.Int64N(int64(len(c.text)))}
		// A part need not come near the flaw.
		if got, _, err := collectInput(t, s, input); !errors.Is(err, errFlaw) && (err != nil || !slices.Equal(got, want) || input.From == 0 && !c.query.Sorted) {
			t.Fatalf("%v, from %d: %v, %q, want %q", c, input.From, err, got, want)
		}
	}
}
