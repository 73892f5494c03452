//go:build unix

package main

import (
	"bufio"
	"encoding/pem"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// serveSocket calls talk for each connection, and then closes it. It returns the URL.
func serveSocket(t *testing.T, network, address string, talk func(net.Conn)) string {
	t.Helper()
	listener, err := net.Listen(network, address)
	if err != nil {
		t.Skipf("cannot listen: %v", err)
	}
	t.Cleanup(func() { listener.Close() })
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			go func() {
				talk(conn)
				conn.Close()
			}()
		}
	}()
	return network + "://" + listener.Addr().String()
}

// sayAndWait serves the pieces, one write each, and stays until the client goes.
func sayAndWait(t *testing.T, pieces ...string) string {
	t.Helper()
	return serveSocket(t, "tcp", "127.0.0.1:0", func(conn net.Conn) {
		for _, piece := range pieces {
			fmt.Fprint(conn, piece)
			time.Sleep(2 * time.Millisecond)
		}
		_, _ = io.Copy(io.Discard, conn)
	})
}

func expect(t *testing.T, want outcome, args ...string) {
	t.Helper()
	got := outcomeOf(command(t, "sgrep", args...))
	if got.stdout != want.stdout || got.status != want.status || !strings.Contains(got.stderr, want.stderr) || want.stderr == "" && got.stderr != "" {
		t.Errorf("%q:\n got %v\nwant %v", args, got, want)
	}
}

// start runs sgrep, and returns its output and its messages as they come.
func start(t *testing.T, args ...string) (cmd *exec.Cmd, stdout, stderr *bufio.Reader) {
	t.Helper()
	cmd = command(t, "sgrep", args...)
	out, _ := cmd.StdoutPipe()
	messages, _ := cmd.StderrPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() })
	return cmd, bufio.NewReader(out), bufio.NewReader(messages)
}

func expectLine(t *testing.T, r *bufio.Reader, want string) {
	t.Helper()
	if got, err := r.ReadString('\n'); got != want+"\n" {
		t.Fatalf("got %q, %v, want %q", got, err, want)
	}
}

func TestMatchSplitAtEveryBytePosition(t *testing.T) {
	const text = "no\ncafé login:"
	for at := range len(text) {
		expect(t, outcome{}, "-q", "é login:", sayAndWait(t, text[:at], text[at:]))
		expect(t, outcome{stdout: "2:6:é login\n"}, "-m1", "-nobE", "[éè] log[a-z]+", sayAndWait(t, text[:at], text[at:]+"\n"))
	}
	expect(t, outcome{}, "-qI", "login:", sayAndWait(t, text))
	url := sayAndWait(t, strings.Split("a login:", "")...)
	expect(t, outcome{stdout: url + "\n"}, "-liE", "LOG(in|on):", url)
}

func TestSendAndEachKindOfAddress(t *testing.T) {
	for _, at := range [][2]string{{"unix", filepath.Join(t.TempDir(), "s")}, {"tcp", "[::1]:0"}} {
		url := serveSocket(t, at[0], at[1], func(conn net.Conn) {
			request, _ := bufio.NewReader(conn).ReadString('\n')
			fmt.Fprintf(conn, "got %q", request)
		})
		expect(t, outcome{stdout: `got "GET \x00\xff\\\r\n"` + "\n"}, "--send", `GET \x00\xff\\\r\n`, "got", url)
	}
}

func TestCertificatesAreVerified(t *testing.T) {
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintln(w, "hit") }))
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
	defer server.Close()
	root := filepath.Join(t.TempDir(), "root.pem")
	if err := os.WriteFile(root, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw}), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, args := range [][]string{{"hit", server.URL}, {"hit", "tls://" + server.Listener.Addr().String(), `--send=GET / HTTP/1.0\r\n\r\n`}} {
		expect(t, outcome{stderr: "the certificate is not trusted", status: 2}, args...)
		expect(t, outcome{stdout: "hit\n"}, append(args, "--cacert", root)...)
		expect(t, outcome{stdout: "hit\n"}, append(args, "--insecure")...)
	}
}

func TestDownloadsKeepTheirOrderAndTheirSecrets(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		user, _, _ := r.BasicAuth()
		switch r.URL.Path {
		case "/stuck":
			w.Header().Set("Content-Length", "100")
			fmt.Fprintln(w, "hit")
			_ = http.NewResponseController(w).Flush()
			<-r.Context().Done()
		case "/slow":
			time.Sleep(100 * time.Millisecond)
			fallthrough
		default:
			fmt.Fprintln(w, "hit", user, r.Header.Get("X-Key"), r.URL.Host)
		}
	}))
	defer server.Close()
	headers := filepath.Join(t.TempDir(), "headers")
	if err := os.WriteFile(headers, []byte("X-Key: k\r\n\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	expect(t, outcome{stdout: server.URL + "/slow:hit me k \n" + server.URL + "/quick:hit  k \n"},
		"hit", "--header", "@"+headers, strings.Replace(server.URL, "//", "//me:secret@", 1)+"/slow?secret", server.URL+"/quick")
	expect(t, outcome{stdout: "hit\n", stderr: "/stuck: cut short by --idle-timeout", status: 2}, "hit", "--idle-timeout=1", server.URL+"/stuck")

	viaProxy := command(t, "sgrep", "hit", "http://logs.invalid/")
	viaProxy.Env = append(viaProxy.Env, "http_proxy="+server.URL)
	if got := outcomeOf(viaProxy); got.stdout != "hit   logs.invalid\n" {
		t.Errorf("through a proxy: %v", got)
	}
}

func TestFailedSourcesAreNamedAndTheOthersGoOn(t *testing.T) {
	reset := serveSocket(t, "tcp", "127.0.0.1:0", func(conn net.Conn) {
		_, _ = conn.Read(make([]byte, 1))
		if tcp, ok := conn.(*net.TCPConn); ok {
			_ = tcp.SetLinger(0)
		}
	})
	fine := sayAndWait(t, "hit\n")
	for url, cause := range map[string]string{
		reset: "Connection reset by peer", "unix://" + t.TempDir() + "/none": "No such file or directory",
		"tcp://127.0.0.1": "the form is tcp://host:port", "gopher://127.0.0.1": "no such file, and gopher is not one of the schemes",
	} {
		expect(t, outcome{stdout: fine + ":hit\n", stderr: url + ": " + cause, status: 2}, "-m1", "--send=x", "hit", url, fine)
	}
	expect(t, outcome{stderr: fine + ": No such file or directory", status: 2}, "-U", "hit", fine)
}

func TestSilentSourceHoldsUpNoOtherAndTimeoutsEndLikeInput(t *testing.T) {
	silent := sayAndWait(t)
	talker := sayAndWait(t, "hit\nhit")
	expect(t, outcome{}, "-j1", "-q", "hit", silent, talker)
	expect(t, outcome{stdout: "2\n"}, "-c", "--idle-timeout=500ms", "hit", talker)
	expect(t, outcome{stdout: "0\n", status: 1}, "-c", "--timeout=500ms", "hit", silent)
}

func TestSignalPutsOutWhatWasFound(t *testing.T) {
	for _, sig := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		cmd, stdout, _ := start(t, "hit", sayAndWait(t, "hit 1\nhit 2"))
		expectLine(t, stdout, "hit 1")
		if err := cmd.Process.Signal(sig); err != nil {
			t.Fatal(err)
		}
		expectLine(t, stdout, "hit 2")
		_ = cmd.Wait()
		if status, _ := cmd.ProcessState.Sys().(syscall.WaitStatus); status.Signal() != sig {
			t.Errorf("after %v, it ended with %v", sig, cmd.ProcessState)
		}
	}
}

func TestSignalWaitsForASlowReader(t *testing.T) {
	if testing.Short() {
		t.Skip("outwaits the time for which a stalled reader is waited for")
	}
	line := strings.Repeat("hit ", 120_000)
	cmd, stdout, _ := start(t, "hit", sayAndWait(t, line+"\n"))
	if _, err := stdout.Peek(1); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	var total int64
	for {
		n, err := io.CopyN(io.Discard, stdout, 5000)
		total += n
		if err != nil {
			break
		}
		time.Sleep(50 * time.Millisecond)
	}
	if total != int64(len(line)+1) {
		t.Errorf("%d of %d bytes came out", total, len(line)+1)
	}
}

func TestFiveHundredSendersAtOnce(t *testing.T) {
	const senders = 500
	_, stdout, stderr := start(t, "-nE", "hit [0-9]+ x*$", "--listen=tcp://:0")
	notice, _ := stderr.ReadString('\n')
	address := strings.Fields(notice)[len(strings.Fields(notice))-1]

	want := make(map[string]bool)
	var connected, sending sync.WaitGroup
	connected.Add(senders)
	for n := range senders {
		conn, err := net.Dial("tcp", address)
		if err != nil {
			t.Fatal(err)
		}
		rest := fmt.Sprintf("t %d %s\n", n, strings.Repeat("x", 300_000*max(0, n%50-48)+n)) // some take several writes to print
		want[conn.LocalAddr().String()+":2:hi"+rest] = true
		sending.Go(func() {
			defer conn.Close()
			fmt.Fprint(conn, "miss\x00hi") // some senders end a line so
			connected.Done()
			connected.Wait()
			fmt.Fprint(conn, rest)
		})
	}
	for range senders {
		line, err := stdout.ReadString('\n')
		if !want[line] {
			t.Fatalf("unexpected line %.80q, %v", line, err)
		}
		delete(want, line)
	}
	sending.Wait()
}

func TestFollowSearchesWhatIsThereInOrderAndThenWhatComes(t *testing.T) {
	t.Chdir(t.TempDir())
	add := func(path, text string) {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close()
		fmt.Fprint(file, text)
	}
	add("a.log", strings.Repeat("miss\n", 1e6)+"hit\n")
	add("b.log", "hit\nh")
	_, stdout, stderr := start(t, "--follow", "-rn", "--include=*.log", "hit")
	expectLine(t, stdout, "a.log:1000001:hit")
	expectLine(t, stdout, "b.log:1:hit")
	add("b.log", "it\n")
	expectLine(t, stdout, "b.log:2:hit")
	if err := os.Mkdir("new", 0o700); err != nil {
		t.Fatal(err)
	}
	add("new/left.out", "hit\n")
	add("new/c.log", "hit\n")
	expectLine(t, stdout, "new/c.log:1:hit")

	// A file that turns binary is given up, but not its name.
	add("new/c.log", "\x00hit\n")
	expectLine(t, stderr, "sgrep: new/c.log: binary file matches")
	if err := os.Rename("new/c.log", "new/c.old"); err != nil {
		t.Fatal(err)
	}
	add("new/c.log", "hit again\n")
	expectLine(t, stdout, "new/c.log:1:hit again")

	expect(t, outcome{stdout: "hit\n"}, "--follow", "-m1", "hit", "b.log")
	expect(t, outcome{stdout: "0\n", status: 1}, "--follow=new", "-c", "--timeout=0.3", "hit", "b.log")
	expect(t, outcome{stderr: "never: No such file or directory", status: 2}, "--follow", "--timeout=0.3", "hit", "never")
}
