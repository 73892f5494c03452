package network

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"

	"github.com/sgrep/sgrep/internal/input/inputtest"
)

func TestWebSocketMessageEndsALine(t *testing.T) {
	inputtest.LeaveNothing(t)
	long := strings.Repeat("x", 100_000)
	url := serve(t, func(w http.ResponseWriter, r *http.Request) {
		conn, err := websocket.Accept(w, r, nil)
		if err != nil {
			return
		}
		_, request, _ := conn.Read(r.Context())
		for _, message := range []string{string(request), "two\nlines\n", "", long} {
			_ = conn.Write(r.Context(), websocket.MessageText, []byte(message))
		}
		if r.URL.Path == "/drop" {
			_ = conn.CloseNow()
		}
		conn.Close(websocket.StatusNormalClosure, "")
	})
	for path, broken := range map[string]bool{"/": false, "/drop": true} {
		got, err := fetch(t, &Dialer{Send: []byte("hello")}, "ws"+strings.TrimPrefix(url, "http")+path)
		if got != "hello\ntwo\nlines\n\n"+long+"\n" || (err != nil) != broken {
			t.Errorf("%s: got %.30q, error %v", path, got, err)
		}
	}
}

func TestReconnectSendsAgainAndJoinsNoLines(t *testing.T) {
	inputtest.LeaveNothing(t)
	server, err := net.Listen("tcp", "127.0.0.1:0")
	inputtest.Must(t, err)
	defer server.Close()
	var j inputtest.Journal
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	d := Dialer{Reconnect: true, Send: []byte("hi"), Terminator: '\n', Reporter: &j}
	in, err := d.Open(ctx, "tcp://"+server.Addr().String())
	inputtest.Must(t, err)
	go j.Copy(in)
	for _, end := range []string{"1", "2\n", "3"} {
		conn, err := server.Accept()
		inputtest.Must(t, err)
		_, err = io.CopyN(conn, conn, 2)
		inputtest.Must(t, err)
		fmt.Fprint(conn, end)
		conn.Close()
	}
	j.Await(t, in.Name, "hi1\nhi2\nhi3\n")
	if got := j.Reported(); strings.Count(got, "connection closed; reconnecting in 100ms") < 2 || strings.Contains(got, "trouble") {
		t.Errorf("reported %q", got)
	}
}

// listen starts a listener on a free port, and returns the address.
func listen(t *testing.T, network string, j *inputtest.Journal) string {
	t.Helper()
	l := &Listener{Terminator: '\n', Reporter: j, Handle: j.Copy}
	inputtest.Must(t, l.Listen(t.Context(), network+"://:0"))
	t.Cleanup(l.Wait)
	_, address, _ := strings.Cut(strings.TrimSpace(j.Reported()), "listening on ")
	if !strings.HasPrefix(address, "127.0.0.1:") {
		t.Fatalf("with no host, it listens on %q", address)
	}
	return address
}

func dial(t *testing.T, network, address string) net.Conn {
	t.Helper()
	conn, err := net.Dial(network, address)
	inputtest.Must(t, err)
	t.Cleanup(func() { conn.Close() })
	return conn
}

func TestSendersPastTheLimitAreRefusedUntilThereIsRoom(t *testing.T) {
	inputtest.LeaveNothing(t)
	var j inputtest.Journal
	address := listen(t, "tcp", &j)
	var conn net.Conn
	for range MaxSenders {
		conn = dial(t, "tcp", address)
	}
	fmt.Fprint(conn, "last")
	j.Await(t, conn.LocalAddr().String(), "last")

	extra := dial(t, "tcp", address)
	inputtest.Eventually(t, "it is refused", func() bool {
		return strings.Contains(j.Reported(), extra.LocalAddr().String()+": trouble: refused")
	})
	conn.Close()
	inputtest.Eventually(t, "another gets in", func() bool {
		again := dial(t, "tcp", address)
		fmt.Fprint(again, "again")
		time.Sleep(50 * time.Millisecond)
		return j.Text(again.LocalAddr().String()) != ""
	})
}

func TestDatagramEndsALineAndNewPeersAlwaysGetIn(t *testing.T) {
	inputtest.LeaveNothing(t)
	var j inputtest.Journal
	address := listen(t, "udp", &j)
	for range maxPeers + 20 {
		conn := dial(t, "udp", address)
		for _, datagram := range []string{"a", "b\n", "c\x00"} {
			fmt.Fprint(conn, datagram)
		}
		j.Await(t, conn.LocalAddr().String(), "a\nb\nc\n")
	}
}
