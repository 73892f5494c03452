package source

import (
	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/network"
)

// A Listener is a URL to which others send. Each sender is an input.
type Listener string

// Info implements [Source].
func (s Listener) Info() Info {
	return Info{
		Name:  network.Redact(string(s)),
		How:   "a stream for each sender",
		Claim: conflict.Claim{Option: "listen", Needs: conflict.OneReading, Denies: conflict.InputsEnd},
	}
}

// AddTo implements [Source]. The listeners of a run are one task, as they share a limit on senders.
func (s Listener) AddTo(l *Listing) {
	if l.listenAt == nil {
		l.addLive(func(host *Host) { listenAtAll(l, host) })
	}
	l.listenAt = append(l.listenAt, string(s))
}

func listenAtAll(l *Listing, host *Host) {
	listener := &network.Listener{
		Terminator: l.opts.Terminator,
		Reporter:   host.Reporter,
		Raw:        l.opts.Dialer.Raw,
		Handle:     func(in input.Input) { host.Search(&in) },
	}
	for _, url := range l.listenAt {
		if err := listener.Listen(host.Ending, url); err != nil {
			host.Trouble(url, err)
		}
	}
	listener.Wait()
}
