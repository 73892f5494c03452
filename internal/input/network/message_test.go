package network

import (
	"bytes"
	"compress/flate"
	"compress/gzip"
	"compress/zlib"
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/coder/websocket"

	"github.com/sgrep/sgrep/internal/input/inputtest"
)

// compress applies gzip, zlib or bare flate, one after another. Nothing fails in memory.
func compress(text string, formats ...string) string {
	for _, format := range formats {
		var (
			packed bytes.Buffer
			w      io.WriteCloser
		)
		switch format {
		case "gzip":
			w = gzip.NewWriter(&packed)
		case "zlib":
			w = zlib.NewWriter(&packed)
		default:
			w, _ = flate.NewWriter(&packed, flate.BestSpeed)
		}
		_, _ = io.WriteString(w, text)
		_ = w.Close()
		text = packed.String()
	}
	return text
}

// mixedMessages returns messages of which one is cut short, and their lines.
func mixedMessages() (messages []string, lines string) {
	long := strings.Repeat("long ", 50_000)
	cut := compress("cut", "gzip")
	messages = []string{compress("one\n", "gzip"), "x", compress("two", "zlib"), cut[:len(cut)-4], "", compress(long, "gzip"), "plain"}
	return messages, "one\nx\ntwo\ncut\n\n" + long + "\nplain\n"
}

func TestEachCompressedMessageOfAWebSocketIsRead(t *testing.T) {
	messages, lines := mixedMessages()
	url := serveWebSocket(t, func(ctx context.Context, conn *websocket.Conn) {
		for _, message := range messages {
			_ = conn.Write(ctx, websocket.MessageBinary, []byte(message))
		}
		conn.Close(websocket.StatusNormalClosure, "")
	})
	var j inputtest.Journal
	if got, err := fetch(t, &Dialer{Reporter: &j}, url); got != lines || err != nil || strings.Count(j.Reported(), "ends early") != 1 {
		t.Errorf("got %.40q, error %v, and %q", got, err, j.Reported())
	}
	if got, err := fetch(t, &Dialer{Raw: true}, url); !strings.HasPrefix(got, messages[0]) || err != nil {
		t.Errorf("raw: got %.40q, error %v", got, err)
	}
}

func TestEachCompressedDatagramIsRead(t *testing.T) {
	var j inputtest.Journal
	messages, lines := mixedMessages()
	conn := dial(t, "udp", listen(t, "udp", &j))
	for _, message := range messages {
		fmt.Fprint(conn, message)
	}
	j.Await(t, conn.LocalAddr().String(), lines)
	if strings.Count(j.Reported(), "ends early") != 1 {
		t.Errorf("reported %q", j.Reported())
	}
}

func TestSubprotocolIsAskedForByAHeader(t *testing.T) {
	url := "ws" + strings.TrimPrefix(serve(t, func(w http.ResponseWriter, r *http.Request) {
		if conn, err := websocket.Accept(w, r, &websocket.AcceptOptions{Subprotocols: []string{"v2.logs"}}); err == nil {
			_ = conn.Write(t.Context(), websocket.MessageText, []byte(conn.Subprotocol()))
			conn.Close(websocket.StatusNormalClosure, "")
		}
	}), "http")
	for asked, want := range map[string]string{"v2.logs": "v2.logs\n", "v3.logs, v2.logs": "v2.logs\n", "other": "\n"} {
		d := Dialer{Header: make(http.Header)}
		d.Header.Add("Sec-WebSocket-Protocol", asked)
		if got, err := fetch(t, &d, url); got != want || err != nil {
			t.Errorf("%s: got %q, %v", asked, got, err)
		}
	}
}

func TestListOfContentCodingsIsUndone(t *testing.T) {
	const text = "hello\n"
	for codings, body := range map[string]string{
		"gzip, gzip":        compress(text, "gzip", "gzip"),
		"deflate":           compress(text, "zlib"),
		"Deflate,x-gzip":    compress(text, "flate", "gzip"),
		"identity, gzip, ,": compress(text, "gzip"),
	} {
		url := serve(t, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Encoding", codings)
			fmt.Fprint(w, body)
		})
		if got, err := fetch(t, new(Dialer), url); got != text || err != nil {
			t.Errorf("%s: got %q, %v", codings, got, err)
		}
	}
}
