package network

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptrace"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"github.com/coder/websocket"

	"github.com/sgrep/sgrep/internal/input"
)

const (
	// closeTimeout is how long a peer has to answer a closing handshake.
	closeTimeout = 100 * time.Millisecond

	// overloadPause is the least wait after a server has closed with "try again later".
	overloadPause = time.Second
)

var errNoPong = errors.New("the server has stopped answering")

// A messageReader reads a WebSocket as lines: the end of a message ends one.
type messageReader struct {
	ctx     context.Context
	conn    *websocket.Conn
	socket  io.Closer // under conn
	message io.Reader // nil between messages
	input.LineEnder

	unpacker *unpacker // nil if messages are left as they are

	pingAfter time.Duration
	reads     atomic.Int64 // that have returned
	vanished  atomic.Bool

	closing sync.Once
	unwatch func() bool
}

func (d *Dialer) dialWebSocket(ctx context.Context, u *url.URL) (io.ReadCloser, error) {
	r := &messageReader{ctx: context.WithoutCancel(ctx), pingAfter: d.PingAfter, LineEnder: input.LineEnder{Terminator: d.Terminator}}
	if !d.Raw {
		r.unpacker = &unpacker{name: Redact(u.String()), reporter: d.Reporter}
	}
	connectCtx, cancel := d.connectContext(ctx)
	defer cancel()
	trace := &httptrace.ClientTrace{GotConn: func(info httptrace.GotConnInfo) { r.socket = info.Conn }}
	//nolint:bodyclose // the library closes it
	conn, response, err := websocket.Dial(httptrace.WithClientTrace(connectCtx, trace), u.String(), &websocket.DialOptions{
		HTTPClient: d.client(), HTTPHeader: d.Header, Host: d.Header.Get("Host"), Subprotocols: subprotocols(d.Header),
	})
	switch {
	case err != nil && response != nil:
		return nil, handshakeError(response, err)
	case err != nil:
		return nil, RootCause(err)
	}
	conn.SetReadLimit(-1) // messages are streamed, never held
	if len(d.Send) > 0 {
		kind := websocket.MessageBinary
		if utf8.Valid(d.Send) {
			kind = websocket.MessageText
		}
		if err := conn.Write(connectCtx, kind, d.Send); err != nil {
			return nil, errors.Join(RootCause(err), conn.CloseNow())
		}
	}
	r.conn = conn
	r.unwatch = context.AfterFunc(ctx, r.sayGoodbye)
	return r, nil
}

// handshakeError says why a response has opened no WebSocket.
func handshakeError(response *http.Response, err error) error {
	switch code, picked := response.StatusCode, response.Header.Get("Sec-WebSocket-Protocol"); {
	case code == http.StatusSwitchingProtocols && strings.Contains(err.Error(), "Sec-WebSocket-Protocol"):
		return fmt.Errorf("the server picks the subprotocol %.40q, which was not asked for; ask with --header 'Sec-WebSocket-Protocol: NAME'", picked)
	case code == http.StatusSwitchingProtocols:
		return RootCause(err)
	case code < http.StatusBadRequest:
		return fmt.Errorf("not a WebSocket: %w", statusError(response))
	}
	return statusError(response)
}

// subprotocols returns those that the user's headers ask for. The server may pick one, or none.
func subprotocols(header http.Header) []string {
	list := strings.Join(header.Values("Sec-WebSocket-Protocol"), ",")
	return strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' || r == '\t' })
}

func (r *messageReader) Read(p []byte) (int, error) {
	if r.pingAfter > 0 {
		reads := r.reads.Load()
		defer time.AfterFunc(r.pingAfter, func() { r.keepAlive(reads) }).Stop()
		defer r.reads.Add(1)
	}
	n, err := r.read(p)
	if err != nil && r.vanished.Load() {
		err = errNoPong
	}
	return n, err
}

// keepAlive pings the peer for as long as one read waits, and ends that read if no pong comes.
// TCP notices a host that is gone only after minutes, and a program that hangs never.
func (r *messageReader) keepAlive(reads int64) {
	for r.reads.Load() == reads {
		ctx, cancel := context.WithTimeout(r.ctx, r.pingAfter)
		err := r.conn.Ping(ctx)
		if err == nil {
			<-ctx.Done()
		}
		cancel()
		if errors.Is(err, context.DeadlineExceeded) && r.reads.Load() == reads {
			r.vanished.Store(true)
			r.socket.Close()
		}
		if err != nil {
			return
		}
	}
}

func (r *messageReader) read(p []byte) (n int, err error) {
	if r.message == nil {
		var kind websocket.MessageType
		kind, r.message, err = r.conn.Reader(r.ctx)
		if err != nil {
			return 0, endOfMessages(err)
		}
		if kind == websocket.MessageBinary && r.unpacker != nil {
			r.message = r.unpacker.begin(r.message)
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
	case websocket.CloseStatus(err) != -1:
		return n, errors.New("the server closed the WebSocket in the middle of a message")
	case err != nil:
		return n, RootCause(err)
	}
	return n, nil
}

// endOfMessages returns what a close code means (RFC 6455, section 7.4, and IANA's registry).
// A server that refuses this client would refuse it again.
func endOfMessages(err error) error {
	const unauthorized, forbidden = 3000, 3003
	closed, ok := errors.AsType[websocket.CloseError](err)
	if !ok {
		return RootCause(err)
	}
	err = fmt.Errorf("the server closed the WebSocket with status %d", int(closed.Code))
	if closed.Reason != "" {
		err = fmt.Errorf("%w, %q", err, closed.Reason)
	}
	switch closed.Code {
	case websocket.StatusNormalClosure, websocket.StatusGoingAway, websocket.StatusNoStatusRcvd:
		return io.EOF
	case websocket.StatusServiceRestart:
		return busyError{error: err}
	case websocket.StatusTryAgainLater:
		return busyError{error: err, wait: overloadPause}
	case websocket.StatusProtocolError, websocket.StatusUnsupportedData, websocket.StatusInvalidFramePayloadData,
		websocket.StatusPolicyViolation, websocket.StatusMessageTooBig, unauthorized, forbidden:
		return finalError{err}
	default:
		return err
	}
}

// sayGoodbye starts the closing handshake, and does not let a silent peer drag it out.
func (r *messageReader) sayGoodbye() {
	r.closing.Do(func() {
		defer time.AfterFunc(closeTimeout, func() { r.socket.Close() }).Stop()
		_ = r.conn.Close(websocket.StatusNormalClosure, "") // all that was wanted has been read
	})
}

func (r *messageReader) Close() error {
	r.unwatch()
	r.sayGoodbye()
	return nil
}
