package network

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"strconv"
	"sync"
	"sync/atomic"
	"syscall"

	"github.com/sgrep/sgrep/internal/input"
)

// MaxSenders is the most senders that all listeners have at a time.
const MaxSenders = 1024

var errTooManySenders = fmt.Errorf("refused: there are %d senders already", MaxSenders)

// A Listener takes lines from whoever sends them.
type Listener struct {
	Terminator byte
	Reporter   input.Reporter
	Raw        bool // as for a [Dialer]

	// Handle searches one sender's input and closes it. Each call has its
	// own goroutine.
	Handle func(input.Input)

	senders atomic.Int32
	running sync.WaitGroup
}

// Listen binds a tcp, udp, unix or unixgram URL, and serves it until ctx ends. With no
// host, it binds the loopback addresses only.
func (l *Listener) Listen(ctx context.Context, rawURL string) error {
	u, err := parseURL(rawURL)
	if err != nil || u.Scheme != "tcp" && u.Scheme != "udp" && !isUnix(u.Scheme) {
		return errors.New("a listener takes tcp://[host]:port, udp://[host]:port, unix:///path or unixgram:///path")
	}
	address, err := socketAddress(u)
	if err != nil {
		return err
	}
	loopback := !isUnix(u.Scheme) && u.Hostname() == ""
	if loopback {
		address = "127.0.0.1" + address
	}
	bound, err := l.bind(ctx, u.Scheme, address)
	if isUnix(u.Scheme) && errors.Is(err, syscall.EADDRINUSE) && removeIfStale(u.Scheme, address) {
		bound, err = l.bind(ctx, u.Scheme, address)
	}
	if err != nil {
		return RootCause(err)
	}
	if loopback {
		_, port, _ := net.SplitHostPort(bound.String())
		_, _ = l.bind(ctx, u.Scheme, "[::1]:"+port) // there may be no IPv6
	}
	if u.Port() == "0" {
		l.Reporter.Notice(rawURL, "listening on "+bound.String())
	}
	return nil
}

// Wait returns when all that Listen started has ended.
func (l *Listener) Wait() { l.running.Wait() }

func (l *Listener) bind(ctx context.Context, network, address string) (net.Addr, error) {
	var config net.ListenConfig
	if network == "udp" || network == "unixgram" {
		conn, err := config.ListenPacket(ctx, network, address)
		if err != nil {
			return nil, err
		}
		l.running.Go(func() { l.receive(ctx, conn) })
		return conn.LocalAddr(), nil
	}
	listener, err := config.Listen(ctx, network, address)
	if err != nil {
		return nil, err
	}
	l.running.Go(func() { l.accept(ctx, listener) })
	return listener.Addr(), nil
}

// removeIfStale removes a socket file that nobody listens on, as a killed process leaves it.
func removeIfStale(network, path string) bool {
	if info, err := os.Lstat(path); err != nil || info.Mode().Type() != fs.ModeSocket {
		return false
	}
	conn, err := net.Dial(network, path)
	if err == nil {
		conn.Close()
	}
	return errors.Is(err, syscall.ECONNREFUSED) && os.Remove(path) == nil
}

func (l *Listener) accept(ctx context.Context, listener net.Listener) {
	defer listener.Close() // which also removes a socket file
	defer context.AfterFunc(ctx, func() { listener.Close() })()
	self := listener.Addr()
	var pause backOff
	for count := 1; ctx.Err() == nil; count++ {
		conn, err := listener.Accept()
		if err != nil {
			if ctx.Err() == nil { // such as no descriptor left; the sender waits in the queue
				l.Reporter.Trouble(self.Network()+"://"+self.String(), RootCause(err))
				Sleep(ctx, pause.next())
			}
			continue
		}
		pause = 0
		name := self.String() + "#" + strconv.Itoa(count) // a peer on a Unix socket has no address
		if peer, ok := conn.RemoteAddr().(*net.TCPAddr); ok {
			name = peer.String()
		}
		if !l.admit() {
			conn.Close()
			l.Reporter.Trouble(name, errTooManySenders)
			continue
		}
		l.serve(input.Input{ReadCloser: newSocket(ctx, conn).lines(l.Terminator, l.Raw), Name: name}, func() {})
	}
}

// admit takes a slot for a sender, if one is free.
func (l *Listener) admit() bool {
	if l.senders.Add(1) <= MaxSenders {
		return true
	}
	l.senders.Add(-1)
	return false
}

// serve handles an admitted sender, frees its slot, and then calls done.
func (l *Listener) serve(in input.Input, done func()) {
	l.running.Go(func() {
		in.Framed = true
		l.Handle(in)
		l.senders.Add(-1)
		done()
	})
}
