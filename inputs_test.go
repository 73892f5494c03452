package sgrep

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"net"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/input/inputtest"
)

func textsOf(matches []Match) (texts []string) {
	for _, m := range matches {
		texts = append(texts, m.Input+":"+string(m.Text))
	}
	return texts
}

func TestOrderGoesByTheTimesOfFiles(t *testing.T) {
	writeFiles(t, map[string]string{"a": "hit 1\n", "b": "hit 2\n", "c": "hit 3\n"})
	for name, year := range map[string]int{"a": 2002, "b": 2003, "c": 2001} {
		inputtest.Must(t, os.Chtimes(name, time.Time{}, time.Date(year, 1, 1, 0, 0, 0, 0, time.UTC)))
	}
	for order, want := range map[Order][]string{
		ByName:      {"a:hit 1", "b:hit now", "b:hit 2", "c:hit 3"},
		NewestFirst: {"b:hit now", "b:hit 2", "a:hit 1", "c:hit 3"},
		OldestFirst: {"c:hit 3", "a:hit 1", "b:hit 2", "b:hit now"},
	} {
		namedLikeAFile := Reader("b", strings.NewReader("hit now\n"))
		s := searcherFor(t, "hit", Options{Files: Files{Order: order}})
		if got := textsOf(matchesOf(t, s, Path("a"), namedLikeAFile, Path("b"), Path("c"))); !slices.Equal(got, want) {
			t.Errorf("order %d: %q, want %q", order, got, want)
		}
	}
}

func TestConverterGetsOnlyItsFiles(t *testing.T) {
	if _, err := exec.LookPath("base64"); err != nil {
		t.Skip("needs base64")
	}
	writeFiles(t, map[string]string{"dir/a.bin": "hit", "dir/b.txt": "hit"})
	s := searcherFor(t, "", Options{Files: Files{Converter: "base64", ConverterGlobs: []string{"*.bin"}}})
	if got, want := textsOf(matchesOf(t, s, Path("dir"))), []string{"dir/a.bin:aGl0", "dir/b.txt:hit"}; !slices.Equal(got, want) {
		t.Errorf("%q, want %q", got, want)
	}
}

func TestStripANSILetsAPatternSpanAColour(t *testing.T) {
	coloured := Reader("log", strings.NewReader("\x1b[31mERROR\x1b[0m: disk\n"))
	got := textsOf(matchesOf(t, searcherFor(t, "ERROR: disk", Options{StripANSI: true}), coloured))
	if want := []string{"log:ERROR: disk"}; !slices.Equal(got, want) {
		t.Errorf("%q, want %q", got, want)
	}
}

// firstMatches returns the text of the first n matches of live input, and calls seen after each.
func firstMatches(t *testing.T, s *Searcher, n int, seen func(), inputs ...Input) (texts []string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	defer cancel()
	for m, err := range s.Matches(ctx, inputs...) {
		inputtest.Must(t, err)
		texts = append(texts, string(m.Text))
		if len(texts) == n {
			break
		}
		seen()
	}
	return texts
}

func appendTo(t *testing.T, path, text string) {
	t.Helper()
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err == nil {
		_, err = file.WriteString(text)
		err = errors.Join(err, file.Close())
	}
	if err != nil {
		t.Error(err)
	}
}

func TestListenTakesWhatIsSent(t *testing.T) {
	var senders sync.WaitGroup
	defer senders.Wait()
	send := func(note *InputError) {
		address, bound := strings.CutPrefix(note.Err.Error(), "listening on ")
		if !bound {
			return
		}
		senders.Go(func() {
			conn, err := net.Dial("tcp", address)
			if err == nil {
				_, err = io.WriteString(conn, "no\nhit 1\nhit 2\n")
				err = errors.Join(err, conn.Close())
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
	got := firstMatches(t, searcherFor(t, "hit", Options{Warn: send}), 2, func() {}, Listen("tcp://127.0.0.1:0"))
	if want := []string{"hit 1", "hit 2"}; !slices.Equal(got, want) {
		t.Errorf("%q, want %q", got, want)
	}
}

func TestFollowNewPassesOverWhatIsThere(t *testing.T) {
	writeFiles(t, map[string]string{"log": "hit old\n"})
	writing, stop := context.WithCancel(t.Context())
	var writer sync.WaitGroup
	defer writer.Wait()
	defer stop()
	writer.Go(func() { // nothing tells when the search has started
		for writing.Err() == nil {
			appendTo(t, "log", "hit new\n")
			time.Sleep(10 * time.Millisecond)
		}
	})
	if got := firstMatches(t, searcherFor(t, "hit", Options{FollowNew: true}), 1, func() {}, Path("log")); !slices.Equal(got, []string{"hit new"}) {
		t.Errorf("%q", got)
	}
}

func TestLastAndMergeGoOnUnderFollow(t *testing.T) {
	const at = "2026-03-01T00:00:0"
	writeFiles(t, map[string]string{"a": at + "1Z\n" + at + "4Z\n", "b": at + "2Z\n" + at + "3Z\n"})
	grow := sync.OnceFunc(func() { appendTo(t, "b", at+"5Z\n") })
	got := firstMatches(t, searcherFor(t, "", Options{Follow: true, Last: 1, Merge: true}), 3, grow, Path("a"), Path("b"))
	if want := []string{at + "3Z", at + "4Z", at + "5Z"}; !slices.Equal(got, want) {
		t.Errorf("%q, want %q", got, want)
	}
}

func TestInputsCanBeComparedAndTheZeroOneIsNoFile(t *testing.T) {
	seen := map[Input]bool{Path("a"): true, Listen("a"): true}
	if !seen[Path("a")] || seen[URL("a")] {
		t.Error("inputs are not equal just when they are of one kind and name")
	}
	if _, err := searcherFor(t, "a", Options{}).Print(t.Context(), io.Discard, Format{}, Input{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("the zero input: %v", err)
	}
}
