package source

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/network"
)

// A URL is that of a socket, a download or a WebSocket.
//
// All are dialled at the start. One that turns out to be a download is searched in its turn, like
// a file, so that the output has one order. Any other is live, and is searched at once.
type URL string

// Info implements [Source].
func (u URL) Info() Info {
	return Info{Name: network.Redact(string(u)), How: "a stream, as it is a URL"}
}

// AddTo implements [Source].
func (u URL) AddTo(l *Listing) {
	c := &connection{url: string(u), dialer: l.opts.Dialer, download: make(chan *input.Input, 1)}
	c.dialer.Terminator = l.opts.Terminator
	l.live = append(l.live, c.dial)
	l.roots = append(l.roots, Root{Name: u.Info().Name, Open: c.awaitDownload, Size: c.downloadSize})
}

// A connection is a URL during one run.
type connection struct {
	url      string
	dialer   network.Dialer
	download chan *input.Input // gets the download, or nil
	size     atomic.Int64      // of that, if known
}

func (c *connection) dial(host *Host) {
	noDownload := sync.OnceFunc(func() { c.download <- nil })
	if !network.IsHTTP(c.url) {
		noDownload() // the walk need not wait to hear that
	}
	c.dialer.Reporter = host.Reporter
	in, err := c.dialer.Open(host.Ending, c.url)
	in.Operand = true
	if err == nil && in.Unfinished != nil {
		in.Pace = input.Live
		c.size.Store(in.Size)
		c.download <- &in
		return
	}
	noDownload()
	switch timedOut := errors.Is(context.Cause(host.Ending), context.DeadlineExceeded); {
	case err == nil:
		host.Search(&in)
	case host.Ending.Err() == nil, c.dialer.Reconnect && timedOut:
		host.Trouble(in.Name, err)
	case timedOut:
		host.Trouble(in.Name, CutShort(host.Ending))
	}
}

// awaitDownload needs no context, as dialling ends with the run.
func (c *connection) awaitDownload(_ context.Context, in *input.Input) error {
	if download := <-c.download; download != nil {
		*in = *download
	}
	return nil
}

func (c *connection) downloadSize() (size int64, known bool) {
	size = c.size.Load()
	return size, size > 0
}
