// Package network opens sockets, HTTP and WebSocket URLs, and listeners.
//
// Each becomes one input, or one for each sender. Whatever happens underneath, such as
// a resumed download or a new connection, the search sees one stream and keeps its
// state. A read that waits ends when the context of the call that made the input does.
package network

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"time"

	"github.com/sgrep/sgrep/internal/input"
)

// A Dialer opens URLs.
type Dialer struct {
	Send           []byte      // written to a socket when it is connected
	Header         http.Header // for HTTP and WebSocket requests
	TLS            *tls.Config
	ConnectTimeout time.Duration // zero for none
	Retries        int           // how often a request is repeated without progress
	RetriesGiven   bool          // whether the user has chosen that, so that no other setting replaces it
	PingAfter      time.Duration // how long a WebSocket may be silent, and then has for a pong; zero for ever
	Raw            bool          // whether messages that are compressed, or framed by their length, are left as they are
	Reconnect      bool          // whether a socket that closes is dialled again
	Terminator     byte          // of lines
	Reporter       input.Reporter
}

// Open connects to a URL. The input has Unfinished if it is a download: an HTTP
// body with a length or a version, which an endless one does not have.
func (d *Dialer) Open(ctx context.Context, rawURL string) (input.Input, error) {
	in := input.Input{Name: Redact(rawURL)}
	u, err := parseURL(rawURL)
	if err != nil {
		return in, err
	}
	var dial func() (io.ReadCloser, error)
	switch u.Scheme {
	case "http", "https":
		return d.download(ctx, u, in)
	case "ws", "wss":
		dial = func() (io.ReadCloser, error) { return d.dialWebSocket(ctx, u) }
	case "tcp", "tls", "unix":
		dial = func() (io.ReadCloser, error) { return d.dialSocket(ctx, u) }
	case "udp":
		return in, errors.New("UDP has nothing to connect to; to take datagrams, use --listen")
	case "unixgram":
		return in, errors.New("there is nothing to connect to; to take datagrams, use --listen")
	default:
		return in, fmt.Errorf("no such file, and %s is not one of the schemes tcp, tls, unix, http, https, ws and wss", u.Scheme)
	}
	if d.Reconnect {
		in.ReadCloser, err = d.keepDialling(ctx, in.Name, dial)
	} else {
		in.ReadCloser, err = dial()
	}
	return in, err
}

// connectContext returns the context for making one connection.
func (d *Dialer) connectContext(ctx context.Context) (context.Context, context.CancelFunc) {
	if d.ConnectTimeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, d.ConnectTimeout)
}

func (d *Dialer) dialSocket(ctx context.Context, u *url.URL) (io.ReadCloser, error) {
	address, err := socketAddress(u)
	if err != nil {
		return nil, finalError{err}
	}
	connectCtx, cancel := d.connectContext(ctx)
	defer cancel()
	var conn net.Conn
	if u.Scheme == "tls" {
		conn, err = (&tls.Dialer{Config: d.TLS}).DialContext(connectCtx, "tcp", address)
	} else {
		conn, err = new(net.Dialer).DialContext(connectCtx, u.Scheme, address)
	}
	if err != nil {
		return nil, RootCause(err)
	}
	s := newSocket(ctx, conn)
	if len(d.Send) > 0 {
		if _, err := conn.Write(d.Send); err != nil {
			s.Close()
			return nil, RootCause(err)
		}
	}
	return s.lines(d.Terminator, d.Raw), nil
}

// A socket is a connection whose reads end with a context.
type socket struct {
	ctx     context.Context
	conn    net.Conn
	unwatch func() bool
}

func newSocket(ctx context.Context, conn net.Conn) *socket {
	return &socket{ctx, conn, context.AfterFunc(ctx, func() { _ = conn.SetDeadline(time.Now()) })}
}

func (s *socket) Read(p []byte) (int, error) {
	n, err := s.conn.Read(p)
	return n, readError(err)
}

// lines returns the socket as lines, also if its peer frames them by their length.
func (s *socket) lines(terminator byte, raw bool) io.ReadCloser {
	if raw {
		return s
	}
	return &syslogReader{source: s, LineEnder: input.LineEnder{Terminator: terminator}}
}

// readWithin is Read, but gives nothing and no error after so long.
func (s *socket) readWithin(p []byte, limit time.Duration) (int, error) {
	_ = s.conn.SetReadDeadline(time.Now().Add(limit)) // the read meets any error again
	n, err := s.conn.Read(p)
	_ = s.conn.SetReadDeadline(time.Time{})
	switch {
	case s.ctx.Err() != nil: // its deadline may just have been replaced
		return n, context.Cause(s.ctx)
	case errors.Is(err, os.ErrDeadlineExceeded):
		return n, nil
	}
	return n, readError(err)
}

func readError(err error) error {
	if err == nil || errors.Is(err, io.EOF) {
		return err
	}
	return RootCause(err)
}

func (s *socket) Close() error {
	s.unwatch()
	return s.conn.Close()
}
