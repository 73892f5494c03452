package network

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode/unpack"
)

const (
	// maxDatagram is more than UDP carries, and than Linux lets a Unix socket send by default.
	maxDatagram = 256 << 10

	// receiveBufferSize is the buffer size asked of the kernel, which drops the part of
	// a burst that does not fit.
	receiveBufferSize = 8 << 20

	// maxPeers is how many of the slots for senders one such socket may fill.
	// Its senders never say that they are done, and must not crowd out others.
	maxPeers = MaxSenders / 4
)

var errLongDatagram = fmt.Errorf("a datagram is cut short: the limit is %d KiB", maxDatagram>>10)

// A peer is an address that sends datagrams.
type peer struct {
	lines    *io.PipeWriter
	lastSeen int64 // when it last sent, in datagrams received
	done     chan struct{}
}

// end closes the peer's input, and waits until its search has ended.
func (p *peer) end() {
	p.lines.Close()
	<-p.done
}

// receive makes an input of each peer's datagrams. When there are too many peers,
// the one that has been silent longest ends: a sender such as logger has a new
// port for every message.
func (l *Listener) receive(ctx context.Context, conn net.PacketConn) {
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { conn.Close() })()
	if udp, ok := conn.(*net.UDPConn); ok {
		_ = udp.SetReadBuffer(receiveBufferSize) // less will do
	}
	self := conn.LocalAddr()
	if _, ok := conn.(*net.UnixConn); ok {
		defer os.Remove(self.String())
	}
	peers := make(map[string]*peer)
	defer func() {
		for len(peers) > 0 {
			endOldest(peers)
		}
	}()
	buffer := make([]byte, maxDatagram+2)
	for count := int64(0); ; count++ {
		n, from, err := conn.ReadFrom(buffer[:maxDatagram+1])
		if err != nil {
			if ctx.Err() == nil {
				l.Reporter.Trouble(self.Network()+"://"+self.String(), RootCause(err))
			}
			return
		}
		name := self.String() // most senders on a Unix socket have no address
		if from != nil && from.String() != "" {
			name = from.String()
		}
		if n > maxDatagram {
			l.Reporter.Trouble(name, errLongDatagram)
		}
		if p := l.peerAt(name, peers); p != nil {
			p.lastSeen = count
			l.deliver(p.lines, name, buffer[:n])
		}
	}
}

// deliver writes a datagram as whole lines. There must be room for one more byte after it. A write
// fails only if the search wants no more.
func (l *Listener) deliver(lines io.Writer, name string, datagram []byte) {
	if open := unpack.MessageReader(datagram); open != nil && !l.Raw {
		l.deliverUnpacked(lines, name, open(bytes.NewReader(datagram)))
		return
	}
	if f := parseFrameStart(datagram); f.whole && f.prefix+f.length == len(datagram) && !l.Raw {
		datagram = datagram[f.prefix:]
	}
	datagram = bytes.TrimSuffix(datagram, []byte{0}) // some syslog senders end a message so; it is not binary
	if !bytes.HasSuffix(datagram, []byte{l.Terminator}) {
		datagram = append(datagram, l.Terminator)
	}
	_, _ = lines.Write(datagram)
}

func (l *Listener) deliverUnpacked(lines io.Writer, name string, text *unpack.Reader) {
	defer text.Close()
	ender := input.LineEnder{Terminator: l.Terminator, MidLine: true}
	piece := make([]byte, 4<<10)
	var err error
	for err == nil {
		var n int
		n, err = text.Read(piece)
		ender.Saw(piece[:n])
		if n == 0 {
			continue
		}
		if _, unwanted := lines.Write(piece[:n]); unwanted != nil {
			return
		}
	}
	if ender.MidLine {
		_, _ = lines.Write([]byte{l.Terminator})
	}
	if !errors.Is(err, io.EOF) {
		l.Reporter.Trouble(name, err)
	}
}

func (l *Listener) peerAt(name string, peers map[string]*peer) *peer {
	if p := peers[name]; p != nil {
		return p
	}
	for len(peers) >= maxPeers || !l.admit() {
		if len(peers) == 0 {
			l.Reporter.Trouble(name, errTooManySenders)
			return nil
		}
		endOldest(peers)
	}
	reader, writer := io.Pipe()
	p := &peer{lines: writer, done: make(chan struct{})}
	peers[name] = p
	l.serve(input.Input{ReadCloser: reader, Name: name}, func() { close(p.done) })
	return p
}

func endOldest(peers map[string]*peer) {
	var (
		oldest *peer
		name   string
	)
	for n, p := range peers {
		if oldest == nil || p.lastSeen < oldest.lastSeen {
			oldest = p
			name = n
		}
	}
	delete(peers, name)
	oldest.end()
}
