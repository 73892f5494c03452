//go:build linux

package main

import (
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/sgrep/sgrep/internal/input/inputtest"
)

const nginxConfig = `daemon off;
master_process off;
pid pid;
events {}
http {
	access_log off;
	client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t; uwsgi_temp_path t; scgi_temp_path t;
	limit_req_zone $server_name zone=all:1m rate=1r/s;
	server {
		listen unix:%[1]s/socket;
		server_name test;
		default_type text/plain;
		location /plain/ { alias %[1]s/; }
		location /whole/ { alias %[1]s/; max_ranges 0; }
		location /gzip/ { alias %[1]s/; gzip on; gzip_types text/plain; }
		location /latin/ { alias %[1]s/; charset iso-8859-1; }
		location /busy/ { alias %[1]s/; limit_req zone=all; limit_req_status 429; add_header Retry-After 1 always; }
	}
}`

// startNginx serves a directory. It returns a function for the URL of a relay, which breaks
// its first connection after so many bytes, if that is not zero.
func startNginx(t *testing.T, dir string) func(breakAfter int64) string {
	needs(t, "nginx")
	socket := filepath.Join(dir, "socket")
	writeFile(t, filepath.Join(dir, "config"), fmt.Sprintf(nginxConfig, dir))
	server := command(t, "nginx", "-p", dir, "-c", "config", "-e", "errors")
	inputtest.Must(t, server.Start())
	t.Cleanup(func() { _ = server.Wait() }) // it is killed when the test ends
	inputtest.Eventually(t, "nginx listens", func() bool {
		_, err := os.Stat(filepath.Join(dir, "pid"))
		return err == nil
	})
	return func(breakAfter int64) string {
		var connections atomic.Int32
		relay := serveSocket(t, "tcp", "127.0.0.1:0", func(client net.Conn) {
			server, err := net.Dial("unix", socket)
			if err != nil {
				return
			}
			defer server.Close()
			go func() { _, _ = io.Copy(server, client) }()
			var response io.Reader = server
			if connections.Add(1) == 1 && breakAfter > 0 {
				response = io.LimitReader(server, breakAfter)
			}
			_, _ = io.Copy(client, response)
		})
		return "http" + strings.TrimPrefix(relay, "tcp")
	}
}

func TestDownloadsFromNginx(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	var lines strings.Builder
	for i := range 20_000 {
		fmt.Fprintln(&lines, "line", i*i)
	}
	for name, age := range map[string]time.Duration{"old": time.Hour, "fresh": -time.Hour} {
		writeFile(t, filepath.Join(dir, name), lines.String())
		inputtest.Must(t, os.Chtimes(filepath.Join(dir, name), time.Time{}, time.Now().Add(-age)))
	}
	writeFile(t, filepath.Join(dir, "menu"), "caf\xe9\n")
	writeFile(t, filepath.Join(dir, "marked"), "\ufeffcafé\n")
	writeFile(t, filepath.Join(dir, "mislabelled"), "café\n")
	url := startNginx(t, dir)

	all := outcome{stdout: "20000\n"}
	for _, path := range []string{"/plain/old", "/whole/old", "/gzip/old"} {
		expect(t, all, "-cx", "line [0-9]*", url(30_000)+path)
	}
	expect(t, outcome{stderr: "no strong ETag", status: 2}, "absent", url(30_000)+"/gzip/fresh")

	expect(t, all, "-c", "line", url(0)+"/busy/old")
	if got := outcomeOf(command(t, "sgrep", "-c", "line", url(0)+"/busy/old", url(0)+"/busy/old", "-h")); got.stdout != all.stdout+all.stdout || !strings.Contains(got.stderr, "429") {
		t.Errorf("past the server's limit: %v", got)
	}

	expect(t, outcome{stdout: "café\n"}, "café", url(0)+"/latin/menu")
	expect(t, outcome{stdout: "café\n"}, "café", url(0)+"/latin/marked")
	expect(t, outcome{stdout: "café\n"}, "café", url(0)+"/latin/mislabelled")
	expect(t, outcome{stdout: "caf\xe9\n"}, "caf\xe9", url(0)+"/latin/menu")
	expect(t, outcome{stdout: "cafй\n"}, "--encoding=windows-1251", "caf", url(0)+"/latin/menu")
	expect(t, outcome{stdout: "caf\xe9\n"}, "--encoding=utf-8", "caf", url(0)+"/latin/menu")
}

func TestMessagesFromLogger(t *testing.T) {
	needs(t, "logger")
	path := filepath.Join(t.TempDir(), "log")
	cmd, stdout, stderr := start(t, "-hoE", "disk [a-z]+$", "--listen=unixgram://"+path, "--listen=tcp://127.0.0.1:0")
	notice, _ := stderr.ReadString('\n')
	port := strings.TrimSpace(notice[strings.LastIndexByte(notice, ':')+1:])
	for _, args := range [][]string{{"--tcp", "--octet-count", "-n127.0.0.1", "-P" + port}, {"--tcp", "-n127.0.0.1", "-P" + port}, {"--udp", "-u", path}} {
		logger := command(t, "logger", args...)
		logger.Stdin = strings.NewReader("disk full\ndisk gone\n")
		inputtest.Must(t, logger.Run())
		expectLine(t, stdout, "disk full")
		expectLine(t, stdout, "disk gone")
	}
	inputtest.Must(t, cmd.Process.Signal(syscall.SIGTERM))
	_ = cmd.Wait() // it ends by the signal
	if _, err := os.Stat(path); err == nil {
		t.Error("the socket is left behind")
	}
}
