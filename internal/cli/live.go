package cli

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"os"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	source "github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/stream"
)

// liveOptions are the settings for inputs that need not end.
type liveOptions struct {
	follow               following
	listen               []string
	dialer               network.Dialer
	timeout, idleTimeout time.Duration
}

type following uint8

const (
	followNothing following = iota
	followAll
	followNew
)

func (l *liveOptions) tls() *tls.Config {
	if l.dialer.TLS == nil {
		l.dialer.TLS = new(tls.Config)
	}
	return l.dialer.TLS
}

// roots returns the trusted certificates, at first the system's, to add to.
func (l *liveOptions) roots() *x509.CertPool {
	config := l.tls()
	if config.RootCAs == nil {
		if config.RootCAs, _ = x509.SystemCertPool(); config.RootCAs == nil {
			config.RootCAs = x509.NewCertPool()
		}
	}
	return config.RootCAs
}

// A remote is an operand that is a URL. All are dialled at the start. One that
// turns out to be a download is searched in its turn, like a file, so that the
// output has one order. Any other is live, and is searched at once.
type remote struct {
	turns chan *source.Input // gets a download, or nil, for each time that it is named
	size  atomic.Int64       // of a download, if known
}

// startLive starts all that runs beside the walk, and returns a function that
// waits for it to end.
func (j *job) startLive() (wait func()) {
	if len(j.live.listen)+len(j.followed) > 0 && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(25) // a thousand inputs hold half the memory, and garbage may not double that
	}
	var running sync.WaitGroup
	j.live.dialer.Terminator, j.live.dialer.Reporter = j.format.Terminator, j
	for _, root := range j.roots {
		if j.remotes[root] != nil {
			running.Go(func() { j.dial(root) })
		}
	}

	listener := &network.Listener{
		Terminator: j.format.Terminator, Reporter: j,
		Handle: func(input source.Input) { j.searchLive(input, j.names != never) },
	}
	for _, url := range j.live.listen {
		if err := listener.Listen(j.ending, url); err != nil {
			j.Trouble(url, err)
		}
	}
	running.Go(listener.Wait)

	if len(j.followed) > 0 {
		running.Go(j.follow)
	}
	return running.Wait
}

func (j *job) dial(url string) {
	r := j.remotes[url]
	pass := sync.OnceFunc(func() { r.turns <- nil })
	if !network.IsHTTP(url) {
		pass() // the walk need not wait to hear that
	}
	input, err := j.live.dialer.Open(j.ending, url)
	if err == nil && input.Unfinished != nil {
		r.size.Store(input.Size)
		r.turns <- &input
		return
	}
	pass()
	switch {
	case err == nil:
		j.searchLive(input, j.names == always)
	case j.ending.Err() == nil, j.live.dialer.Reconnect && j.timedOut():
		j.Trouble(input.Name, err)
	case j.timedOut():
		j.Trouble(input.Name, j.cutShort())
	}
}

// searchLive searches an input beside all others, and closes it.
func (j *job) searchLive(input source.Input, named bool) stream.Result {
	voice := j.newVoice()
	format := j.format
	format.Heading = false // the lines under it would soon be another input's
	w := j.workerFor(liveOutput{voice}, voice, format)
	w.name, w.beside = input.Name, true
	result := w.searchInput(j.aborted, input, named)
	if voice.yield(); w.flush() != nil && !errors.Is(w.err, errStopped) {
		j.abort(w.err)
	}
	return result
}

// A liveOutput is the output of an input that is always in turn.
type liveOutput struct{ *voice }

func (liveOutput) InTurn(f func() error) error { return f() }

func (liveOutput) AwaitTurn() error { return nil }

// Notice implements [source.Reporter].
func (j *job) Notice(name, event string) {
	_ = j.newVoice().say(func() error { return j.tell(name + ": " + event) })
}

// Trouble implements [source.Reporter].
func (j *job) Trouble(name string, err error) {
	_ = j.newVoice().say(func() error { return j.fail(name+": "+describe(err), !j.noMessages) })
}
