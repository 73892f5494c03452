package pipeline

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/follow"
	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/walk"
)

// liveInputs are those that run beside the walk: sockets, senders to a listener,
// followed files, and with those, pipes. Each has a goroutine and a worker of its own.
type liveInputs struct {
	config   *Config
	operands *operands
	stages   *stages
	output   output.Options
	life     *lifetime
	waits    *waits

	running  sync.WaitGroup
	caughtUp chan struct{} // closed when what the followed files had at the start has been searched
}

// startLiveInputs starts on all of them.
func startLiveInputs(config *Config, operands *operands, s *stages, life *lifetime, waits *waits) *liveInputs {
	l := &liveInputs{config: config, operands: operands, stages: s, output: s.output, life: life, waits: waits, caughtUp: make(chan struct{})}
	l.output.Format.Heading = false // the lines under it would soon be another input's

	for _, root := range operands.roots {
		if operand := operands.opaque[root]; operand != nil && operand.Kind == URL {
			l.running.Go(func() { l.dial(operand) })
		}
	}
	for _, operand := range operands.pipes {
		l.running.Go(func() { l.readPipe(operand) })
	}
	if len(config.Listen) > 0 {
		l.running.Go(l.listen().Wait)
	}
	if len(operands.followed) > 0 {
		l.running.Go(l.follow)
	} else {
		close(l.caughtUp)
	}
	return l
}

func (l *liveInputs) readPipe(operand *Operand) {
	file := operand.File
	if operand.Kind == Path {
		if !l.stages.filter.Keep(walk.Candidate{Name: operand.Name, Type: fs.ModeNamedPipe}) {
			return
		}
		opened, err := openUntil(l.life.ending, func() (*os.File, error) { return os.Open(operand.Name) })
		if errors.Is(err, errNoWriter) {
			l.search(&input.Input{ReadCloser: io.NopCloser(strings.NewReader("")), Name: operand.Name, Operand: true})
			return
		}
		if err != nil {
			l.Trouble(operand.Name, err)
			return
		}
		defer opened.Close()
		file = opened
	}
	pipe, err := input.Pipe(l.life.ending, file)
	if err != nil {
		l.Trouble(operand.Name, err)
		return
	}
	l.search(&input.Input{ReadCloser: pipe, Name: operand.Name, Operand: true})
}

// search searches an input beside all others, and closes it.
func (l *liveInputs) search(in *input.Input) stage.Result {
	defer in.Close()
	lines := l.stages.console.NewLineWriter()
	w := newWorker(l.stages, &l.output, output.NewWriter(output.AsItComes{LineWriter: lines}, lines), l.life, l.waits)
	w.waiter.oneOfMany = true
	in.Pace = input.OneOfMany

	w.waiter.resume()
	result := w.search(in)
	err := w.out.Flush()
	lines.Release()
	w.waiter.pause()
	if err != nil && !errors.Is(err, errStopped) {
		l.life.abort(err)
	}
	return result
}

func (l *liveInputs) dial(operand *opaque) {
	noDownload := sync.OnceFunc(func() { operand.download <- nil })
	if !network.IsHTTP(operand.Name) {
		noDownload() // the walk need not wait to hear that
	}
	dialer := l.config.Dialer
	dialer.Terminator = l.output.Format.Terminator
	dialer.Reporter = l
	in, err := dialer.Open(l.life.ending, operand.Name)
	if err == nil && in.Unfinished != nil {
		operand.size.Store(in.Size)
		operand.download <- &in
		return
	}
	noDownload()
	switch {
	case err == nil:
		in.Operand = true
		l.search(&in)
	case l.life.ending.Err() == nil, dialer.Reconnect && l.life.timedOut():
		l.Trouble(in.Name, err)
	case l.life.timedOut():
		l.Trouble(in.Name, l.life.cutShort())
	}
}

func (l *liveInputs) listen() *network.Listener {
	listener := &network.Listener{
		Terminator: l.output.Format.Terminator,
		Reporter:   l,
		Raw:        l.config.Dialer.Raw,
		Handle:     func(in input.Input) { l.search(&in) },
	}
	for _, url := range l.config.Listen {
		if err := listener.Listen(l.life.ending, url); err != nil {
			l.Trouble(url, err)
		}
	}
	return listener
}

func (l *liveInputs) follow() {
	lister := &followedLister{live: l, reported: make(map[string]bool)}
	follower := follow.Follower{
		List:       lister.list,
		OnlyNew:    l.config.Follow == FollowNew,
		StartAt:    l.startOfLast(),
		CaughtUp:   func() { close(l.caughtUp) },
		Decoding:   l.stages.decoding,
		Terminator: l.output.Format.Terminator,
		Reporter:   l,
		Handle: func(in input.Input, name follow.Name) (binary bool) {
			in.Name = l.operands.nameOf(name.Path)
			in.Path = name.Path
			in.Operand = name.Given
			result := l.search(&in)
			return result.Hidden || result.Binary && l.output.SkipBinary && result.End == 0
		},
	}
	follower.Run(l.life.ending)
}

// startOfLast returns what spares a follower all but the end of a file, if nothing needs the rest.
func (l *liveInputs) startOfLast() func(*io.SectionReader) int64 {
	format, query := &l.output.Format, l.config.Select.Query
	if !l.stages.wantsLast() || format.Numbers || format.Links != nil || format.Offsets || l.config.ReadsTimes() || query != nil && query.Records {
		return nil
	}
	return func(file *io.SectionReader) int64 {
		part, _ := l.stages.findLast(l.life.ending, &input.Input{File: file}, 0, l.stages.isPlain) // the search meets any error again
		return part.From
	}
}

// A followedLister walks the followed operands again and again, with the same rules as for one search.
type followedLister struct {
	live     *liveInputs
	reported map[string]bool // the paths that had an error
	again    bool            // whether it has done so before
}

// list is not cut short when the run ends: a file that is never listed is never missed. Only at
// the start is it an error that a link leads nowhere. Later, its file is being rotated or removed.
func (f *followedLister) list(watch func(dir string)) (names []follow.Name) {
	l := f.live
	opts := l.operands.listOptions()
	opts.Devices = false
	opts.Entering = watch
	_ = list(l.life.aborted, l.operands.followed, opts, func(entry *walk.Entry) error {
		switch {
		case entry.Err == nil, errors.Is(entry.Err, fs.ErrNotExist) && (entry.Type != fs.ModeSymlink || f.again):
			names = append(names, follow.Name{Path: entry.Path, Given: entry.Root})
		case !errors.Is(entry.Err, walk.ErrLoop) && !f.reported[entry.Path]:
			f.reported[entry.Path] = true
			l.Trouble(l.operands.nameOf(entry.Path), entry.Err)
		}
		return nil
	})
	f.again = true
	return names
}

// Notice implements [input.Reporter].
func (l *liveInputs) Notice(name, event string) {
	l.stages.console.Report(output.Message{Input: name, Err: errors.New(event)})
}

// Trouble implements [input.Reporter].
func (l *liveInputs) Trouble(name string, err error) {
	l.stages.console.Report(output.Message{Input: name, Err: err, Failure: true})
}
