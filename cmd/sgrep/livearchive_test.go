//go:build unix

package main

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"strings"
	"testing"
)

func TestTarOnAPipeShowsAMemberBeforeMoreComes(t *testing.T) {
	const header = 512
	archive := tarred(t, "log", "hit\n"+strings.Repeat("no\n", 1000))
	for _, c := range []struct {
		flag string
		sent int
		want string
	}{
		{"-n", header + 4, "in!log:1:hit"},
		{"-l", header + 4, "in!log"},
		{"-c", header + 3004, "in!log:1"},
	} {
		cmd := command(t, "sgrep", "--archives", "--label=in", c.flag, "hit")
		stdin, _ := cmd.StdinPipe()
		stdout, _ := cmd.StdoutPipe()
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(stdin, archive[:c.sent])
		expectLine(t, bufio.NewReader(stdout), c.want)
		_, _ = io.WriteString(stdin, archive[c.sent:])
		stdin.Close()
		if err := cmd.Wait(); err != nil {
			t.Error(err)
		}
	}
}

// The race detector watches this: the waits of a socket below two decoders.
func TestLargeCompressedMemberOfATarOnASocket(t *testing.T) {
	t.Parallel()
	const lines = 500_000
	archive := tarred(t, "log.gz", gzipped(t, strings.Repeat("an INFO line\n", lines)))
	url := serveSocket(t, "tcp", "127.0.0.1:0", func(conn net.Conn) { fmt.Fprint(conn, archive) })
	got := outcomeOf(command(t, "sgrep", "-h", "--archives", "--idle-timeout=50", "--stats", "INFO", url))
	if strings.Count(got.stdout, "\n") != lines || got.status != 0 || !strings.Contains(got.stderr, "500000 matches") {
		t.Errorf("status %d, %d bytes; %s", got.status, len(got.stdout), got.stderr)
	}
}

func TestArchivesAreToldByTheirBytes(t *testing.T) {
	t.Chdir(t.TempDir())
	inner := pack(t, "zip", "in.log", "hit\n", "in.txt", "hit\n")
	writeFile(t, "notes.tar.md", "hit\n")
	writeFile(t, "text.zip", "hit\n")
	writeFile(t, "report.docx", inner)
	writeFile(t, "LOGS.TGZ", pack(t, "tar", "notes.tar.md", "hit\n", "nested", inner))
	for _, rule := range []string{"--include=*.log", "--glob=*.log", "--type=log"} {
		expect(t, outcome{stdout: "LOGS.TGZ!nested!in.log\nreport.docx!in.log\n"}, "-rl", "--archives", rule, "hit")
		expect(t, outcome{stdout: "LOGS.TGZ\nreport.docx\n"}, "--files", "--archives", rule)
	}
	expect(t, outcome{stdout: "report.docx!in.log\n"}, "-l", "--archives", "--include=*.log", "hit", "notes.tar.md", "report.docx")

	// Where the bytes cannot be read, the name says whether that is worth a word.
	writeFile(t, "cut.tar.gz", "\x1f\x8b\x08\x00")
	writeFile(t, "cut.txt.gz", "\x1f\x8b\x08\x00")
	expect(t, outcome{stderr: "cut.tar.gz: compressed data ends early", status: 2}, "--archives", "--include=*.log", "hit", "cut.tar.gz")
	expect(t, outcome{status: 1}, "--archives", "--include=*.log", "hit", "cut.txt.gz")
}
