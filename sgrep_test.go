package sgrep

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/input/inputtest"
	"github.com/sgrep/sgrep/search"
	"github.com/sgrep/sgrep/stream"
)

func searcherFor(t *testing.T, pattern string, opts Options) *Searcher {
	t.Helper()
	opts.Pattern.Syntax = search.Extended
	s, err := New([]string{pattern}, opts)
	inputtest.Must(t, err)
	return s
}

func writeFiles(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, content := range files {
		inputtest.Must(t, os.MkdirAll(filepath.Dir(name), 0o700))
		inputtest.Must(t, os.WriteFile(name, []byte(content), 0o600))
	}
}

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := io.WriteString(w, text)
	inputtest.Must(t, errors.Join(err, w.Close()))
	return packed.String()
}

func TestMatchesOfEveryKindOfInputAreThoseOfRegexp(t *testing.T) {
	var log strings.Builder
	for i := range 300_000 { // enough for chunks
		fmt.Fprintf(&log, "line %d: \"ok\"\n", i)
	}
	text := log.String() + strings.Repeat("long 77 ", 300_000) + "\n"
	writeFiles(t, map[string]string{"dir/a \"b\"\n.log": text, "dir/b.log.gz": gzipped(t, text), "dir/c.txt": text})
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("X-Key") == "k" {
			http.ServeContent(w, r, "", time.Time{}, strings.NewReader(text))
		}
	}))
	defer server.Close()

	var want []string
	re := regexp.MustCompile("77+")
	for _, name := range []string{"dir/a \"b\"\n.log", "dir/b.log.gz", server.URL, "file", "stream"} {
		offset := 0
		for i, line := range strings.Split(text, "\n") {
			if spans := re.FindAllStringIndex(line, -1); spans != nil {
				want = append(want, fmt.Sprint(name, i+1, offset, line, spans))
			}
			offset += len(line) + 1
		}
	}
	var got []string
	s := searcherFor(t, "77+", Options{Threads: 3, Files: Files{NotTypes: []string{"txt"}}, Header: http.Header{"X-Key": {"k"}}})
	inputs := []Input{Path("dir"), URL(server.URL + "?secret"), Reader("file", strings.NewReader(text)), Reader("stream", bytes.NewBufferString(text))}
	for m, err := range s.Matches(t.Context(), inputs...) {
		inputtest.Must(t, err)
		var spans [][]int64
		for _, span := range m.Spans {
			spans = append(spans, []int64{span.Start, span.End})
		}
		got = append(got, fmt.Sprint(m.Input, m.Number, m.Offset, string(m.Text), spans))
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %d matches, want %d, or they differ", len(got), len(want))
	}
}

func TestErrorsCanBeToldApart(t *testing.T) {
	packed := gzipped(t, "2026-03-01T14:00:00Z hit\n")
	writeFiles(t, map[string]string{"binary": "2026-03-01T14:00:00Z hit\x00", "cut.gz": packed[:len(packed)-3], "plain": "hit\n", "dates": "01/02/2020 14:00:00 hit\n"})
	s := searcherFor(t, "hit", Options{Query: &stream.Query{Since: time.Date(2020, 1, 15, 0, 0, 0, 0, time.UTC)}})
	for name, want := range map[string]error{
		"missing": fs.ErrNotExist, "binary": ErrBinary, "cut.gz": ErrCompressed, "plain": ErrNoTimestamps, "dates": ErrAmbiguousDates,
	} {
		_, printed := s.Print(t.Context(), io.Discard, Format{}, Path(name))
		var yielded error
		for _, err := range s.Matches(t.Context(), Path(name)) {
			yielded = errors.Join(yielded, err)
		}
		for _, err := range []error{printed, yielded} {
			if about, ok := errors.AsType[*InputError](err); !ok || about.Input != name || !errors.Is(err, want) {
				t.Errorf("%s: got %v, want %v", name, err, want)
			}
		}
	}

	out, err := os.OpenFile("plain", os.O_WRONLY|os.O_APPEND, 0)
	inputtest.Must(t, err)
	defer out.Close()
	if _, err := s.Print(t.Context(), out, Format{}, Path("plain")); !errors.Is(err, ErrInputIsOutput) {
		t.Errorf("the output as an input: %v", err)
	}
	if _, err := New([]string{"a["}, Options{}); !errors.As(err, new(*search.SyntaxError)) {
		t.Errorf("a bad pattern: %v", err)
	}
	for _, opts := range []Options{
		{Encoding: "none"}, {Files: Files{Types: []string{"none"}}}, {Follow: true, Files: Files{Archives: true}}, {Query: &stream.Query{Layout: "%Q"}},
	} {
		if _, err := New([]string{"a"}, opts); err == nil {
			t.Errorf("%+v is accepted", opts)
		}
	}
}

func TestPrintHasTheStylesOfTheCommand(t *testing.T) {
	writeFiles(t, map[string]string{"a": "x1\ny\ny\nx22\n", "b": "y\n"})
	s := searcherFor(t, "x([0-9]+)", Options{})
	for want, format := range map[string]Format{
		"x1\nx22\n":           {},
		"a:1:<1>\na:4:<22>\n": {Style: OnlyMatching, Names: true, Numbers: true, Replace: new("<$1>")},
		"a:2\nb:0\n":          {Style: Counts, Names: true},
		"a\n":                 {Style: Names},
	} {
		var got strings.Builder
		if selected, err := s.Print(t.Context(), &got, format, Path("a"), Path("b")); got.String() != want || !selected || err != nil {
			t.Errorf("%+v: %q, %v, %v, want %q", format, got.String(), selected, err, want)
		}
	}
}

func TestLiveInputEndsWithTheLoopOrTheContext(t *testing.T) {
	writeFiles(t, map[string]string{"log": "hit\n"})
	for _, cancels := range []bool{false, true} {
		reader, writer := io.Pipe()
		go fmt.Fprintln(writer, "hit")
		for _, in := range []Input{Reader("pipe", reader), Path("log")} {
			ctx, cancel := context.WithCancel(t.Context())
			var errs []error
			for _, err := range searcherFor(t, "hit", Options{Follow: true}).Matches(ctx, in) {
				errs = append(errs, err)
				if !cancels {
					break
				}
				cancel()
			}
			cancel()
			if errs[0] != nil || cancels && (len(errs) != 2 || !errors.Is(errs[1], context.Canceled)) {
				t.Errorf("cancelling %v: %v", cancels, errs)
			}
		}
		writer.Close()
	}
}

func TestLeavingTheLoopEndsAllGoroutines(t *testing.T) {
	text := strings.Repeat("hit\n", 2<<20)
	before := runtime.NumGoroutine()
	searcher := searcherFor(t, "hit", Options{Threads: 3})
	for _, err := range searcher.Matches(t.Context(), Reader("a", strings.NewReader(text)), Reader("b", strings.NewReader(text))) {
		if err != nil {
			t.Error(err)
		}
		break
	}
	inputtest.Eventually(t, "the search has ended", func() bool { return runtime.NumGoroutine() <= before })
}

func TestDoubtGoesToWarn(t *testing.T) {
	var warned []string
	opts := Options{Query: &stream.Query{Since: time.Unix(1, 0)}, Warn: func(note *InputError) { warned = append(warned, note.Error()) }}
	log := Reader("log", strings.NewReader("2026-03-01T14:00:00Z hit\n1 Maret 2026 14:00:05 hit\n"))
	if _, err := searcherFor(t, "hit", opts).Print(t.Context(), io.Discard, Format{}, log); err != nil || len(warned) != 1 || !strings.HasPrefix(warned[0], "log:2: ") {
		t.Errorf("warned of %q, and %v", warned, err)
	}
}

// An iterator that is not inlined allocates for each line, as happens when its package is imported only through another.
func TestPrintingAllocatesNothingForEachLine(t *testing.T) {
	const lines = 20_000
	writeFiles(t, map[string]string{"a": strings.Repeat("a x1 b x2\n", lines)})
	s := searcherFor(t, "x[0-9]", Options{})
	for _, format := range []Format{{}, {Numbers: true}, {Style: OnlyMatching}, {Style: Counts}} {
		allocations := testing.AllocsPerRun(1, func() {
			if _, err := s.Print(t.Context(), io.Discard, format, Path("a")); err != nil {
				t.Fatal(err)
			}
		})
		if allocations > lines/10 {
			t.Errorf("%+v: %v allocations for %d lines", format, allocations, lines)
		}
	}
}
