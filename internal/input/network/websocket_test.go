package network

import (
	"context"
	"errors"
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/coder/websocket"

	"github.com/sgrep/sgrep/internal/input/inputtest"
)

func serveWebSocket(t *testing.T, talk func(ctx context.Context, conn *websocket.Conn)) string {
	t.Helper()
	return "ws" + strings.TrimPrefix(serve(t, func(w http.ResponseWriter, r *http.Request) {
		if conn, err := websocket.Accept(w, r, nil); err == nil {
			talk(t.Context(), conn)
			_ = conn.CloseNow()
		}
	}), "http")
}

func TestCloseCodeDecidesAboutReconnecting(t *testing.T) {
	const forbids = `status 1008, "no\nentry"`
	for code, want := range map[websocket.StatusCode]struct {
		connections int32
		trouble     bool
	}{
		websocket.StatusNormalClosure:   {2, false},
		websocket.StatusServiceRestart:  {2, false},
		websocket.StatusInternalError:   {2, true},
		4000:                            {2, true},
		websocket.StatusPolicyViolation: {1, false},
	} {
		var (
			connections atomic.Int32
			j           inputtest.Journal
		)
		url := serveWebSocket(t, func(_ context.Context, conn *websocket.Conn) {
			if connections.Add(1) == 1 {
				conn.Close(code, "no\nentry")
			}
			conn.Close(websocket.StatusPolicyViolation, "no\nentry")
		})
		_, err := fetch(t, &Dialer{Reconnect: true, Reporter: &j}, url)
		if err == nil || !strings.Contains(err.Error(), forbids) || connections.Load() != want.connections || strings.Contains(j.Reported(), "trouble") != want.trouble {
			t.Errorf("%d: %d connections, error %v, and %q", code, connections.Load(), err, j.Reported())
		}
	}
}

func TestPeerThatStopsAnsweringIsAnError(t *testing.T) {
	inputtest.LeaveNothing(t)
	url := serveWebSocket(t, func(ctx context.Context, conn *websocket.Conn) {
		_ = conn.Write(ctx, websocket.MessageText, []byte("last"))
		<-ctx.Done()
	})
	if got, err := fetch(t, &Dialer{PingAfter: 200 * time.Millisecond}, url); got != "last\n" || !errors.Is(err, errNoPong) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestQuietPeerIsKeptAndToldOfTheEnd(t *testing.T) {
	const pingAfter = time.Second
	closed := make(chan websocket.StatusCode, 1)
	url := serveWebSocket(t, func(ctx context.Context, conn *websocket.Conn) {
		time.AfterFunc(pingAfter*5/2, func() { _ = conn.Write(ctx, websocket.MessageText, []byte("x")) })
		_, _, err := conn.Read(ctx) // which answers pings
		closed <- websocket.CloseStatus(err)
	})
	in, err := (&Dialer{PingAfter: pingAfter}).Open(t.Context(), url)
	inputtest.Must(t, err)
	_, err = io.ReadFull(in, make([]byte, 1))
	inputtest.Must(t, errors.Join(err, in.Close()))
	if code := <-closed; code != websocket.StatusNormalClosure {
		t.Errorf("the server saw the status %d", code)
	}
}
