//go:build unix

package main

import (
	"archive/tar"
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/sys/unix"
	"golang.org/x/text/encoding/unicode"

	"github.com/sgrep/sgrep/internal/input/s3/s3test"
)

// A pairInput is a way for a log to reach sgrep.
type pairInput struct {
	name  string
	log   *naiveLog
	flags []string
	run   runner
}

// A runner searches an input with the given flags.
type runner func(flags []string) outcome

const severalBlocks = "a file of several blocks"

// pairInputs returns the strategies, which are the ways to drive the search that the
// command can be forced into, and the other inputs, which differ in where the bytes come from.
func pairInputs(t *testing.T) (strategies, others []pairInput) {
	small := newNaiveLog(entriesLog(70))
	medium := newNaiveLog(entriesLog(2500)) // more than one block
	large := newNaiveLog(withLongLine(entriesLog(9000)))
	if len(large.text) < 9<<18 {
		t.Fatalf("%d bytes are too few for threads to share", len(large.text))
	}
	path := func(content string) string {
		return filepath.Join(writeTree(t, map[string]string{"log": content}), "log")
	}
	file := func(content string) runner { return onOperand(t, path(content)) }
	wide := func(text string) string { return encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text) }
	coloured := strings.NewReplacer("frame", "\x1b[1mfra\x1b[0mme", "error", "\x1b[31merror\x1b[m", "77", "7\x1b[K7")
	socket := serveSocket(t, "tcp", "127.0.0.1:0", func(conn net.Conn) { fmt.Fprint(conn, large.text) })

	strategies = []pairInput{
		{"a small file", small, nil, file(small.text)},
		{"tiny reads", small, nil, inTinyReads(t, small.text)},
		{"a pipe", large, []string{"-j3"}, throughPipe(t, large.text)},
		{"a file on one thread", large, []string{"-j1"}, file(large.text)},
		{"a file in chunks", large, []string{"-j3"}, file(large.text)},
	}
	others = []pairInput{
		{severalBlocks, medium, nil, file(medium.text)},
		{"a pipe on one thread", medium, []string{"-j1"}, throughPipe(t, medium.text)},
		{"UTF-16 in gzip", large, nil, file(gzipped(t, wide(large.text)))},
		{"a zip file", medium, []string{"--archives"}, file(pack(t, "zip", "log", medium.text))},
		{"UTF-16 in a piped tar", medium, []string{"--archives"}, throughPipe(t, gzipped(t, tarred(t, "log", wide(medium.text))))},
		{"colours", medium, []string{"--strip-ansi"}, file(coloured.Replace(medium.text))},
		{"a converter", medium, []string{"--pre=cat"}, file(medium.text)},
		{"a list", small, []string{"--files-from=-"}, throughPipe(t, path(small.text)+"\n")},
		{"a socket", large, []string{"--connect-timeout=1m"}, onOperand(t, socket)},
		{"a broken download of gzip", medium, nil, onOperand(t, serveInFits(t, gzipped(t, medium.text), 10_001))},
		{"a broken download of UTF-16", medium, nil, onOperand(t, serveInFits(t, wide(medium.text), 300_001))},
		{"an object in a bucket", large, []string{"-j3"}, inBucket(t, large.text)},
		{"followed UTF-16", large, []string{"--follow"}, file(wide(large.text))},
		{"followed gzip", medium, []string{"--follow"}, file(gzipped(t, medium.text))},
		{"an indexed file that has grown", medium, nil, indexedBut(t, medium.text, 20_000)},
		{"indexed gzip", large, []string{"-j3"}, indexedBut(t, gzipped(t, large.text), 0)},
		{"shards", medium, []string{"--shard=1/3"}, withLaterShards(t, file(medium.text), "2/3", "3/3")},
	}
	return strategies, others
}

// entriesLog has entries of JSON over ten hours of 2026-03-01, some of them a little out of
// order, and some with a stack trace. A level may be escaped, nested or only quoted in
// the message, which a search for its text alone would get wrong.
func entriesLog(entries int) string {
	g := &generator{Rand: rand.New(rand.NewPCG(uint64(entries), 5))}
	number := func() string {
		return g.pick("7", "7", "1", "5", "9") + g.pick("7", "0", "3", "5") + g.pick("", "7", "2", "9")
	}
	var log strings.Builder
	step := 10 * time.Hour / time.Duration(entries)
	for i := range entries {
		at := time.Date(2026, 3, 1, 0, 1, 0, 0, time.UTC).Add(time.Duration(i) * step)
		if g.one(7) {
			at = at.Add(-step - 20*time.Second)
		}
		fmt.Fprintf(&log, `{"time":%q,%s,"http":{"status":%s},"user":"%s","begun":%q,"msg":"%s %s"}`+"\n",
			at.Format(time.RFC3339),
			g.pick(`"level":"info"`, `"level":"error"`, `"level":"error"`, `"level" : "\u0065rror"`, `"cause":{"level":"error"}`),
			g.pick("200", "404", "500", "503"), g.pick("ann", "bob", "Zoé", "ZOÉ"), at.Add(-90*time.Minute).Format(time.RFC3339),
			g.pick("request", "why?", `\"level\":\"error\"`, `tab\there`, "café"), number())
		for range g.IntN(8) / 3 * 2 {
			fmt.Fprintf(&log, "\tat frame %s\n", number())
		}
	}
	return log.String()
}

// withLongLine adds a line in the middle that is longer than sgrep holds in memory.
func withLongLine(log string) string {
	cut := len(log)/2 + strings.Index(log[len(log)/2:], "\n") + 1
	return log[:cut] + "\tat 73 " + strings.Repeat("long line é ", 85_000) + "frame 777\n" + log[cut:]
}

func onOperand(t *testing.T, operand string) runner {
	return func(flags []string) outcome {
		return outcomeOf(command(t, "sgrep", slices.Concat(flags, []string{operand})...))
	}
}

func inBucket(t *testing.T, content string) runner {
	server := s3test.NewServer(t)
	server.Put("logs", "log", []byte(content))
	return func(flags []string) outcome {
		return outcomeOf(withStore(t, server.Env(), slices.Concat(flags, []string{"s3://logs/log"})...))
	}
}

// indexedBut searches a file that had all but its last bytes when it was indexed.
func indexedBut(t *testing.T, content string, last int) runner {
	d := newIndexedDir(t, map[string]string{"log": content[:len(content)-last]})
	d.updateInSmallBlocks()
	d.append("log", content[len(content)-last:])
	return func(flags []string) outcome { return d.run(slices.Concat(flags, []string{d.path("log")})...) }
}

func throughPipe(t *testing.T, content string) runner {
	return func(flags []string) outcome {
		cmd := command(t, "sgrep", flags...)
		cmd.Stdin = strings.NewReader(content)
		return outcomeOf(cmd)
	}
}

// withLaterShards joins the outputs, and combines them if they are partial results. The last --shard on a command line is the one that counts.
func withLaterShards(t *testing.T, run runner, shards ...string) runner {
	return func(flags []string) outcome {
		all := run(flags)
		for _, shard := range shards {
			part := run(slices.Concat(flags, []string{"--shard=" + shard}))
			all.stdout += part.stdout
			all.stderr += part.stderr
			if all.status == 1 || part.status != 1 && all.status == 0 {
				all.status = part.status
			}
		}
		if strings.HasPrefix(all.stdout, "sgrep-part/") {
			return throughPipe(t, all.stdout)([]string{"--combine"})
		}
		return all
	}
}

// inTinyReads writes a few bytes to a pipe only when it is empty, so that no read gets more.
func inTinyReads(t *testing.T, content string) runner {
	return func(flags []string) outcome {
		reader, writer, err := os.Pipe()
		if err != nil {
			return outcome{stderr: err.Error(), status: -1}
		}
		defer reader.Close()
		cmd := command(t, "sgrep", flags...)
		cmd.Stdin = reader
		unread := []unix.PollFd{{Fd: int32(reader.Fd()), Events: unix.POLLIN}}
		ended := make(chan outcome, 1)
		go func() { ended <- outcomeOf(cmd) }()

		sizes := rand.New(rand.NewPCG(uint64(len(strings.Join(flags, ""))), 6))
		for rest := content; rest != "" && len(ended) == 0; {
			if ready, _ := unix.Poll(unread, 0); ready != 0 {
				// time.Sleep would take a millisecond.
				_, _ = unix.Select(0, nil, nil, nil, &unix.Timeval{Usec: 20})
				continue
			}
			size := min(1+sizes.IntN(1+sizes.IntN(200)), len(rest))
			fmt.Fprint(writer, rest[:size])
			rest = rest[size:]
		}
		writer.Close()
		return <-ended
	}
}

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
