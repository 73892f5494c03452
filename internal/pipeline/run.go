package pipeline

import (
	"cmp"
	"context"
	"errors"
	"sync"

	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/walk"
)

// A Run is one execution of a config.
type Run struct {
	config   *Config
	operands *operands
	stages   *stages
	finisher *finisher
}

// A Summary is what a run has come to.
type Summary struct {
	Selected bool  // whether any line was selected, or any file listed
	Answered bool  // whether that ended the run, under [output.FirstAnswer]
	Failures int64 // the number of messages that were failures
	Totals   Totals
}

// New prepares a run that writes to console.
func New(config *Config, console output.Console) *Run {
	s := &stages{
		decoding:    config.DecodingOptions(),
		bytePattern: config.PatternIsNotUTF8,
		output:      config.outputOptions(),
		forbidden:   config.forbiddenInput(),
		framing:     config.Select.Binary != stage.BinaryIsText,
		outcome:     newOutcome(config.wantsTotals()),
		following:   config.Follow != FollowNothing,
		meter:       newMeter(config.Progress),
	}
	s.filter = filefilter.Filter{Rules: &config.Files, Skipped: s.outcome.skip}
	finisher := newFinisher(config, &s.output, console)
	s.console = output.NewShared(finisher.Console, &s.output)
	if !config.SelectNothing {
		s.searcher = stage.New(config.Pattern, config.streamOptions())
	}
	return &Run{config: config, operands: sortOperands(config), stages: s, finisher: finisher}
}

// Console returns the console, for a goroutine that has something to write meanwhile.
func (r *Run) Console() *output.Shared { return r.stages.console }

// Progress returns how many bytes of the inputs have been read, as they are stored.
func (r *Run) Progress() int64 { return r.stages.meter.bytes.Load() }

// Size returns the size of all inputs, or 0 unless they are regular files and downloads
// of known length.
func (r *Run) Size() int64 {
	if len(r.config.Listen)+len(r.config.Lists) > 0 || r.config.Converter.Program != "" {
		return 0
	}
	return r.operands.size()
}

// Execute searches until the inputs end, or ctx does. In that case too, it puts out what it
// has found. What goes wrong with one input is a message on the console. The error is for
// what ends the whole run, such as a failure to write.
func (r *Run) Execute(ctx context.Context) (Summary, error) {
	s := r.stages
	life, release := newLifetime(ctx)
	defer release()
	defer r.finisher.close()
	if s.searcher != nil && s.searcher.Err() != nil {
		return Summary{}, s.searcher.Err()
	}

	shard, err := measureShard(life.aborted, r.config, r.operands)
	if err != nil {
		return Summary{}, err
	}
	waits := newWaits(r.config, life)
	waits.idle.busy()
	live := startLiveInputs(r.config, r.operands, s, life, waits)
	walked := make(chan struct{})
	stopUpdates := r.startUpdates(life, walked, live.caughtUp)
	r.walk(life, waits, shard)
	close(walked)
	waits.idle.waiting()
	live.running.Wait()
	stopUpdates()

	err = context.Cause(life.aborted)
	if err == nil {
		s.console.BetweenLines(func() { err = r.finisher.finish() })
	}
	summary := s.outcome.summary()
	if err == nil {
		r.sumUp(&summary)
	}
	summary.Failures = s.console.Failures()
	if errors.Is(err, output.ErrAnswered) {
		summary.Answered = true
		err = nil
	}
	return summary, err
}

// startUpdates has the finisher print meanwhile. Lines are merged only once all that was there at
// the start has been searched: until then, any line may be the oldest.
func (r *Run) startUpdates(life *lifetime, walked, caughtUp <-chan struct{}) (stop func()) {
	if r.finisher.update == nil {
		return func() {}
	}
	var ready []<-chan struct{}
	if r.config.merges() {
		ready = append(ready, walked, caughtUp)
	}
	ctx, cancel := context.WithCancel(life.aborted)
	var running sync.WaitGroup
	running.Go(func() { r.finisher.keepUpdating(ctx, r.stages.console, life, ready...) })
	return func() {
		cancel()
		running.Wait()
	}
}

// walk searches the operands that have a turn: all but the live ones.
func (r *Run) walk(life *lifetime, waits *waits, shard *shardPlan) {
	lines := r.stages.console.NewLineWriter()
	opts := r.operands.walkOptions(&r.stages.filter)
	opts.Prefetch = !r.config.ListFiles && !r.config.SelectNothing && shard == nil
	if len(r.config.Lists) > 0 {
		opts.MoreRoots = (&listReader{config: r.config, filter: &r.stages.filter, life: life, console: r.stages.console}).paths
	}
	roots := r.operands.roots
	if r.config.Order != ByName {
		opts = (&fileSorter{order: r.config.Order, operands: r.operands, life: life, console: r.stages.console}).reorder(opts)
		roots = nil
	}
	err := walk.Run(life.aborted, roots, opts, lines, func(order *walk.Output) walk.Visit {
		w := newWorker(r.stages, &r.stages.output, output.NewWriter(order, lines), life, waits)
		return newVisitor(r.config, r.operands, shard, w).visit
	})
	if err == nil {
		err = shard.check()
	}
	if errors.Is(err, errStopped) {
		err = nil
	}
	if err := cmp.Or(err, lines.Flush()); err != nil {
		life.abort(err)
	}
}

// sumUp says what is said of the run as a whole.
func (r *Run) sumUp(summary *Summary) {
	s := r.stages
	if s.output.Format.Syntax == output.JSON {
		lines := s.console.NewLineWriter()
		_, _ = lines.Write(output.AppendSummary(nil, summary.Totals.Tally)) // the console keeps its error
	}
	if s.searcher != nil && !summary.Selected {
		for _, path := range s.searcher.UnseenFields() {
			s.console.Report(output.Message{Err: &UnseenFieldError{path}})
		}
	}
	if name := s.outcome.notUTF8; name != "" && !summary.Selected {
		s.console.Report(output.Message{Input: name, Err: ErrNotUTF8})
	}
}
