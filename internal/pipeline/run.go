package pipeline

import (
	"cmp"
	"context"
	"errors"
	"sync"

	"github.com/sgrep/sgrep/internal/input/bucket"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/related"
	"github.com/sgrep/sgrep/internal/shard"
	"github.com/sgrep/sgrep/walk"
)

// A Run is one execution of a plan.
type Run struct {
	plan      *Plan
	store     *bucket.Store
	listing   *source.Listing
	stages    *stages
	collector output.Collector
	console   *output.Shared
	part      *partRun // nil unless it prints a partial result
}

// A Summary is what a run has come to.
type Summary struct {
	Selected   bool  // whether any line was selected, or any file listed
	Unselected bool  // whether any input was searched that had no such line
	Answered   bool  // whether a selected line ended the run, under [output.FirstAnswer]
	Failures   int64 // the number of messages that were failures
	Totals     Totals
	Unread     Unread // if the totals are wanted
	Traffic    bucket.Traffic
}

// New prepares a run that writes to console.
func New(plan *Plan, console output.Console) *Run {
	if plan.Related != "" {
		console = related.Once(console)
	}
	r := &Run{plan: plan, stages: newStages(plan), collector: plan.report.Start(&plan.Output, console)}
	r.console = output.NewShared(r.collector, &plan.Output)
	r.part = newPartRun(plan, r.stages, r.collector)
	dialer := plan.Dialer
	dialer.Reporter = &liveHost{console: r.console}
	r.store = bucket.NewStore(plan.Buckets, dialer, plan.Threads)
	r.list()
	return r
}

// list makes the listing.
func (r *Run) list() {
	inputs := r.plan.Inputs
	inputs.Store = r.store
	r.listing = source.NewListing(r.plan.Sources, &inputs, &r.stages.filter)
}

// Console returns the console, for a goroutine that has something to write meanwhile.
func (r *Run) Console() *output.Shared { return r.console }

// Progress returns how many bytes of the inputs have been read, as they are stored.
func (r *Run) Progress() int64 { return r.stages.meter.bytes.Load() }

// Traffic returns that with buckets so far.
func (r *Run) Traffic() bucket.Traffic { return r.store.Traffic() }

// Size returns the size of all inputs, or 0 unless they are regular files and downloads
// of known length.
func (r *Run) Size() int64 {
	if r.plan.Converter.Program != "" {
		return 0
	}
	if r.plan.Related != "" {
		return 2 * r.listing.Size()
	}
	return r.listing.Size()
}

// Execute searches until the inputs end, or ctx does. In that case too, it puts out what it
// has found. What goes wrong with one input is a message on the console. The error is for
// what ends the whole run, such as a failure to write.
func (r *Run) Execute(ctx context.Context) (Summary, error) {
	execute := r.execute
	if r.plan.Related != "" {
		execute = r.executeRelated
	}
	summary, err := execute(ctx)
	r.store.Close()
	summary.Traffic = r.Traffic()
	return summary, err
}

func (r *Run) execute(ctx context.Context) (Summary, error) {
	s := r.stages
	life, release := newLifetime(ctx)
	defer release()
	defer r.collector.Close()
	if s.searcher != nil && s.searcher.Err() != nil {
		return Summary{}, s.searcher.Err()
	}
	share, err := shard.Measure(life.ending, r.plan.Shard, r.listing)
	if err != nil {
		return Summary{}, aboutShard(err)
	}
	s.life = life
	s.waits = newWaits(r.plan.Threads, r.plan.IdleTimeout, life)
	r.searchAll(share)

	summary := s.outcome.summary()
	summary.Unread = s.index.close(r.console)
	err = context.Cause(life.aborted)
	if err == nil {
		r.console.BetweenLines(func() { err = r.collector.Finish(summary.Totals.Tally) })
	}
	if err == nil && !summary.Selected {
		r.suggestCauses()
	}
	summary.Failures = r.console.Failures()
	if err == nil && r.part != nil {
		r.console.BetweenLines(func() { err = r.part.end(&summary, share, s) })
	}
	if errors.Is(err, output.ErrAnswered) {
		summary.Answered = true
		err = nil
	}
	return summary, err
}

// searchAll returns when the walk and all live inputs have ended.
func (r *Run) searchAll(share *shard.Plan) {
	life, idle := r.stages.life, r.stages.waits.idle
	walked, caughtUp := make(chan struct{}), make(chan struct{})
	host := newHost(r.plan, &liveHost{stages: r.stages, collector: r.collector, console: r.console}, caughtUp)
	updating, stopUpdates := context.WithCancel(life.aborted)
	var updates sync.WaitGroup

	idle.busy()
	awaitLive := r.listing.StartLive(host)
	if needs := &r.plan.needs; needs.Update > 0 {
		var backlog []<-chan struct{}
		if needs.AfterBacklog {
			backlog = append(backlog, walked, caughtUp)
		}
		update := func() { life.abortOn(r.collector.Update()) }
		updates.Go(func() { keepUpdating(updating, update, needs.Update, r.console, backlog) })
	}
	life.abortOn(r.walk(host, share))
	close(walked)
	idle.waiting()
	awaitLive()
	stopUpdates()
	updates.Wait()
}

// walk searches the inputs that have a turn.
func (r *Run) walk(host *source.Host, share *shard.Plan) error {
	lines := r.console.NewLineWriter()
	access := r.plan.access()
	how := source.Reading{
		Threads:  r.plan.Threads,
		Prefetch: access != source.NoAccess && share == nil && !r.stages.index.sparesReading(),
		AccessAt: func(root int) source.Access { return share.Narrow(access, root) },
	}
	err := r.listing.Walk(host, how, lines, func(order *walk.Output) walk.Visit {
		out := output.NewWriter(order, lines)
		return newVisitor(r.plan, r.listing, share, newWorker(r.stages, out, r.collector.NewSink(out, &r.plan.Output))).visit
	})
	if err == nil {
		err = aboutShard(share.Check())
	}
	if errors.Is(err, errStopped) {
		err = nil
	}
	return cmp.Or(err, lines.Flush())
}

// suggestCauses says what may be why no line was selected.
func (r *Run) suggestCauses() {
	if searcher := r.stages.searcher; searcher != nil && !r.stages.outcome.lacksFields.Load() {
		for _, path := range searcher.UnseenFields() {
			r.console.Report(output.Message{Err: &UnseenFieldError{path}})
		}
	}
	if name := r.stages.outcome.notUTF8; name != "" {
		r.console.Report(output.Message{Input: name, Err: ErrNotUTF8})
	}
}
