//go:build unix

package main

import (
	"archive/tar"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"
)

// serveInFits serves a download that breaks off after every so many bytes.
func serveInFits(t *testing.T, content string, fit int) string {
	t.Helper()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Etag", `"1"`)
		http.ServeContent(&breakingWriter{w, fit}, r, "", time.Time{}, strings.NewReader(content))
	}))
	t.Cleanup(server.Close)
	return server.URL
}

type breakingWriter struct {
	http.ResponseWriter
	left int
}

func (w *breakingWriter) Write(p []byte) (int, error) {
	n, err := w.ResponseWriter.Write(p[:min(len(p), w.left)])
	w.left -= n
	if n < len(p) {
		_ = http.NewResponseController(w.ResponseWriter).Flush()
		panic(http.ErrAbortHandler)
	}
	return n, err
}

func tarred(t *testing.T, name, content string) string {
	t.Helper()
	var archive bytes.Buffer
	w := tar.NewWriter(&archive)
	err := w.WriteHeader(&tar.Header{Name: name, Size: int64(len(content))})
	if _, failed := io.WriteString(w, content); err != nil || failed != nil || w.Close() != nil {
		t.Fatal(err, failed)
	}
	return archive.String()
}

// Faults hide where two features meet. Here each way for a text to arrive meets each
// way to select and print it. What is right is what GNU grep prints, or for sgrep's
// own flags, which have their tests, what one thread prints of the plain file.
func TestEveryInputWithEveryOutput(t *testing.T) {
	t.Parallel()
	needs(t, "grep")
	// Enough for chunks, with a line in the middle that is longer than memory holds.
	log := logWithTraces(30_000)
	cut := strings.Index(log, "2026-03-01T04:00:01Z")
	log = log[:cut] + "\tat " + strings.Repeat("frame é7 ", 150_000) + "frame 777\n" + log[cut:]
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(log)
	if err != nil {
		t.Fatal(err)
	}
	dir, packed := t.TempDir()+"/", gzipped(t, log)
	for name, content := range map[string]string{"plain": log, "gz": packed, "wide": wide, "wide.gz": gzipped(t, wide), "tgz": gzipped(t, tarred(t, "log", wide))} {
		writeFile(t, dir+name, content)
	}
	socket := serveSocket(t, "tcp", "127.0.0.1:0", func(conn net.Conn) { fmt.Fprint(conn, log) })
	inputs := [][]string{
		{"-j3", dir + "plain"}, {"-"}, {dir + "wide.gz"}, {"--archives", dir + "tgz"}, {socket},
		{serveInFits(t, packed, 40_001)}, {serveInFits(t, wide, 1_000_001)},
		// A followed file does not end, so the last line that is wanted ends the search.
		{"--follow", dir + "wide"}, {"--follow", dir + "gz"},
	}
	searches := []struct {
		program string
		args    []string
	}{
		{"grep", []string{"-m40", "-nb", "-B3", "-A2", "777"}},
		{"grep", []string{"-m50000", "-vn", "frame [1-6]"}},
		{"grep", []string{"-m40", "-obE", "é7 frame 7+|7{3}"}},
		{"grep", []string{"-m40", "-iw", "--color=always", "-e", "777", "-e", "É7"}},
		{"grep", []string{"-m40", "-c", "777"}},
		{"sgrep", []string{"-m40", "-n", "-C1", "--record", "777", "--not", "frame 1"}},
		{"sgrep", []string{"-m20", "-n", "--since=2026-03-01T03:00Z", "--sorted", "777", "--and", "frame", "--color=always"}},
		{"sgrep", []string{"-m40", "-M40", "--column", "-E", "(7)(77)", "--replace=$2-$1"}},
		{"sgrep", []string{"-m20", "-nb", "-C1", "--color=always", "--multiline", "-E", `777.*\n.*frame`}},
		{"sgrep", []string{"-m20", "-ob", "--fuzzy", "--strip-ansi", "frome 777"}},
		{"sgrep", []string{"-m40", "-n", "--merge", "777"}},
		{"sgrep", []string{"-m40", "--top=3", "-E", "[a-z]+ 77[0-9]"}},
		{"sgrep", []string{"-m40", "--histogram=10m", "777"}},
	}
	if testing.Short() {
		searches = searches[:1]
	}
	for _, search := range searches {
		plain := append(slices.Clone(search.args), dir+"plain")
		if search.program == "sgrep" {
			plain = append(plain, "-j1")
		}
		want := outcomeOf(command(t, search.program, plain...))
		for _, input := range inputs {
			cmd := command(t, "sgrep", slices.Concat(search.args, []string{"-h"}, input)...)
			cmd.Stdin = strings.NewReader(log)
			if got := outcomeOf(cmd); got != want || want.status != 0 {
				t.Errorf("%q on %q: status %d and %d bytes, want %d and %d; %s", search.args, input, got.status, len(got.stdout), want.status, len(want.stdout), got.stderr)
			}
		}
	}
}

func TestJSONOfLongLinesHasAllTheirBytes(t *testing.T) {
	t.Parallel()
	lines := []string{strings.Repeat("é\"\\\x01\u009b", 400_000) + "needle\n", strings.Repeat("é", 1<<20) + "\xffneedle\n"}
	path := t.TempDir() + "/long"
	writeFile(t, path, strings.Join(lines, ""))
	for _, input := range []string{path, "-"} {
		cmd := command(t, "sgrep", "--json", "needle", input)
		cmd.Stdin = strings.NewReader(strings.Join(lines, ""))
		var got []string
		for text := range strings.Lines(outcomeOf(cmd).stdout) {
			var message struct {
				Type string
				Data struct {
					Lines struct {
						Text  string
						Bytes []byte
					}
				}
			}
			if err := json.Unmarshal([]byte(text), &message); err != nil {
				t.Fatal(err)
			}
			if message.Type == "match" {
				got = append(got, message.Data.Lines.Text+string(message.Data.Lines.Bytes))
			}
		}
		if !slices.Equal(got, lines) {
			t.Errorf("%s: %d lines came back, and not as they were", input, len(got))
		}
	}
}
