package pipeline

import (
	"cmp"
	"context"
	"slices"

	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/related"
	"github.com/sgrep/sgrep/internal/shard"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/filters"
	"github.com/sgrep/sgrep/search"
)

// executeRelated runs two plans in place of the run's own. The first gathers the values of the selected
// entries, and the second makes the run's report of all entries that have one of those.
func (r *Run) executeRelated(ctx context.Context) (Summary, error) {
	inputs, err := source.Reread(ctx, r.plan.Sources, &r.plan.Inputs, &liveHost{console: r.console})
	if err != nil {
		return Summary{}, &OptionError{Option: "related", Err: err}
	}
	defer inputs.Close()
	values := related.NewSet(r.plan.Related)
	defer values.Close()

	c := r.plan.Config
	c.Sources = inputs.Sources
	c.Related = ""
	gather := related.Values{Set: values}
	_, err = r.pass(ctx, firstPass(c, gather), gather.Start(nil, r.collector))
	if err := cmp.Or(err, inputs.Rewind()); err != nil {
		return Summary{}, err
	}
	return r.pass(ctx, secondPass(c, values), r.collector)
}

// pass runs another config with the run's console, meter and store.
func (r *Run) pass(ctx context.Context, c Config, collector output.Collector) (Summary, error) {
	plan, err := Resolve(c)
	if err != nil {
		return Summary{}, err
	}
	pass := &Run{plan: plan, store: r.store, stages: newStages(plan), collector: collector, console: r.console}
	pass.stages.meter = r.stages.meter
	if plan.PrintsPart() {
		pass.part = r.part
	}
	pass.list()
	return pass.execute(ctx)
}

// firstPass selects as was asked, in all shards, and prints nothing.
func firstPass(c Config, gather output.Report) Config {
	c.Reports = []output.Report{gather}
	c.Replace = nil
	c.Output = output.Options{}
	c.Context = Context{}
	c.Shard = shard.ID{}
	c.Select.Any = false
	c.Select.Filters = nil
	return c
}

// secondPass reads entries in the same way, and selects them only by their values.
func secondPass(c Config, values *related.Set) Config {
	c.Patterns, c.Matching = matchingAnyLine(&c)
	c.Pattern = nil
	c.Select = stage.Options{
		Passthru:    c.Select.Passthru,
		Binary:      c.Select.Binary,
		SkipUnnamed: c.Select.SkipUnnamed,
		NULs:        c.Select.NULs,
		MaxLineSize: c.Select.MaxLineSize,
		Query:       onlyFormats(c.Select.Query),
		Filters:     []filters.Maker{values.Filter},
	}
	c.MaxCount = nil
	c.Select.FirstRun = false
	if values.Empty() && !c.Select.Passthru && (c.Shard.Count == 0 || c.PrintsPart()) { // a shard that prints lines takes no such limit
		c.MaxCount = new(int64)
	}
	return c
}

// matchingAnyLine returns patterns that select all lines. They include the config's where they can, so that
// the matches of those are coloured.
func matchingAnyLine(c *Config) ([]string, search.Options) {
	opts := c.Matching
	if opts.Extent != search.Anywhere || opts.Fuzzy > 0 || opts.Multiline || isPerlLike(opts.Syntax) || c.Select.Invert || OnlyEmpty(c.Patterns) {
		return []string{""}, search.Options{NullData: opts.NullData, Bytes: opts.Bytes}
	}
	return append(slices.Clip(c.Patterns), ""), opts
}

// onlyFormats returns a query without its filters.
func onlyFormats(q *stage.Query) *stage.Query {
	if q == nil {
		return nil
	}
	return &stage.Query{Format: q.Format, Parse: q.Parse, Records: q.Records, RecordStart: q.RecordStart, Layout: q.Layout, TimeField: q.TimeField, Zone: q.Zone}
}
