package pipeline

import (
	"errors"
	"io"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
)

// A liveHost searches the inputs that run beside the walk: sockets, senders to a listener,
// followed files, and with those, pipes. Each has a goroutine and a worker of its own.
type liveHost struct {
	stages    *stages
	collector output.Collector
	console   *output.Shared
	output    output.Options
}

// newHost returns what the sources get of a run. caughtUp is closed when what the followed files
// had at the start has been searched.
func newHost(plan *Plan, h *liveHost, caughtUp chan<- struct{}) *source.Host {
	h.output = plan.Output
	h.output.Format.Heading = false // the lines under it would soon be another input's
	life := h.stages.life
	host := &source.Host{Reporter: h, Ending: life.ending, Aborted: life.aborted, Search: h.search, CaughtUp: func() { close(caughtUp) }}
	if last := h.stages.last; last != nil && !plan.needsStart() {
		host.StartAt = func(file *io.SectionReader) int64 {
			part, _ := last.find(life.ending, &input.Input{File: file}, 0, h.stages.isPlain) // the search meets any error again
			return part.From
		}
	}
	return host
}

func (h *liveHost) search(in *input.Input) (binary bool) {
	defer in.Close()
	lines := h.console.NewLineWriter()
	out := output.NewWriter(output.AsItComes{LineWriter: lines}, lines)
	w := newWorker(h.stages, out, h.collector.NewSink(out, &h.output))
	w.waiter.oneOfMany = true
	in.Pace = input.OneOfMany

	w.waiter.resume()
	result := w.search(in)
	err := out.Flush()
	lines.Release()
	w.waiter.pause()
	w.life.abortOn(err)
	return result.Hidden || result.Binary && h.output.SkipBinary && result.End == 0
}

// Notice implements [input.Reporter].
func (h *liveHost) Notice(name, event string) {
	h.console.Report(output.Message{Input: name, Err: errors.New(event)})
}

// Trouble implements [input.Reporter].
func (h *liveHost) Trouble(name string, err error) {
	h.console.Report(failure(h.stages.filter.Rules, name, err))
}
