package network

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"unicode/utf8"

	"github.com/coder/websocket"

	"github.com/sgrep/sgrep/internal/input"
)

// A messageReader reads a WebSocket as lines: the end of a message ends one.
type messageReader struct {
	ctx     context.Context
	conn    *websocket.Conn
	message io.Reader // nil between messages
	input.LineEnder
}

func (d *Dialer) dialWebSocket(ctx context.Context, u *url.URL) (io.ReadCloser, error) {
	connectCtx, cancel := d.connectContext(ctx)
	defer cancel()
	//nolint:bodyclose // the library closes it
	conn, response, err := websocket.Dial(connectCtx, u.String(), &websocket.DialOptions{
		HTTPClient: d.client(), HTTPHeader: d.Header, Host: d.Header.Get("Host"),
	})
	switch {
	case err != nil && response != nil && response.StatusCode != http.StatusSwitchingProtocols:
		return nil, fmt.Errorf("not a WebSocket: %w", statusError(response.StatusCode))
	case err != nil:
		return nil, rootCause(err)
	}
	conn.SetReadLimit(-1) // messages are streamed, never held
	if len(d.Send) > 0 {
		kind := websocket.MessageBinary
		if utf8.Valid(d.Send) {
			kind = websocket.MessageText
		}
		if err := conn.Write(connectCtx, kind, d.Send); err != nil {
			return nil, errors.Join(rootCause(err), conn.CloseNow())
		}
	}
	return &messageReader{ctx: ctx, conn: conn, LineEnder: input.LineEnder{Terminator: d.Terminator}}, nil
}

func (r *messageReader) Read(p []byte) (n int, err error) {
	if r.message == nil {
		_, r.message, err = r.conn.Reader(r.ctx)
		if err != nil {
			return 0, endOfMessages(err)
		}
		r.MidLine = true // an empty message is an empty line
	}
	n, err = r.message.Read(p)
	r.Saw(p[:n])
	switch {
	case err == io.EOF && n > 0: //nolint:errorlint // a wrapped one is a broken connection
		r.message = http.NoBody // the next read ends the line
	case err == io.EOF: //nolint:errorlint // likewise
		r.message = nil
		n = r.EndLine(p)
	case err != nil:
		return n, rootCause(err)
	}
	return n, nil
}

func endOfMessages(err error) error {
	switch status := websocket.CloseStatus(err); status {
	case websocket.StatusNormalClosure, websocket.StatusGoingAway, websocket.StatusNoStatusRcvd:
		return io.EOF
	case -1:
		return rootCause(err)
	default:
		return fmt.Errorf("the server closed the WebSocket with status %d", int(status))
	}
}

// Close does not wait for a closing handshake, which a silent peer would drag out.
func (r *messageReader) Close() error { return r.conn.CloseNow() }
