// Package combine prints what one search would have, from the partial results of its shards.
//
//	inputs ─ pipeline ─ pile of lines ─ check ─ merge ─ the report's own Finish
//
// The pile sorts the lines, so they may come in any order. The check reads the head of each shard. Only if all shards are
// there, whole and of one search, are their records merged. That is in the order of the shards, which is that of the input.
package combine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/inventory"
	"github.com/sgrep/sgrep/internal/output/largest"
	"github.com/sgrep/sgrep/internal/output/templates"
	"github.com/sgrep/sgrep/internal/output/totals"
	"github.com/sgrep/sgrep/internal/partial"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/internal/shard"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/search"
)

// ErrNothing tells that the inputs have no line of any shard.
var ErrNothing = errors.New("there is no partial result to combine; a shard prints one with --shard and a report such as --top")

// reportOf makes the report that a head describes.
func reportOf(h *partial.Head, view partial.View) (partial.Report, error) {
	name := h.Search.Text(partial.FactReport)
	of := map[string]func(*partial.Head, partial.View) (partial.Report, error){
		totals.TopName:    totals.TopOf,
		totals.GroupsName: totals.GroupsOf,
		templates.Name:    templates.Of,
		largest.Name:      largest.Of,
		inventory.Name:    inventory.Of,
	}[name]
	if of == nil {
		return nil, fmt.Errorf("this sgrep does not know the shards' report %q; combine with the sgrep that they have", name)
	}
	return of(h, view)
}

// Options say how the result is shown.
type Options struct {
	partial.View
	Terminal bool // whether the output is one

	// Palette returns the colours, given the value that --color had for the shards, if any.
	Palette func(ofShards string) output.Palette

	// Check, if set, is given what all shards agree on. If it returns an error, nothing is printed.
	Check func(*partial.Head) error
}

// Run combines the partial results in the sources of a config, of which only the options for files and for
// decoding count. Whatever is wrong with an input or a shard is a failure on the console, and nothing is then printed.
func Run(ctx context.Context, inputs pipeline.Config, opts Options, console output.Console) (pipeline.Summary, error) {
	c := &combination{console: console, threads: cmp.Or(max(inputs.Threads, 0), runtime.GOMAXPROCS(0)), pile: newPile()}
	defer c.pile.close()
	err := c.gather(ctx, inputs)
	if err == nil {
		err = c.addUp(ctx, &opts)
	}
	return pipeline.Summary{Selected: c.agreed.Selected, Failures: c.failures}, err
}

// A combination is one run.
type combination struct {
	console  output.Console
	threads  int
	pile     *pile
	reader   partial.Reader
	agreed   agreement
	failures int64
}

func (c *combination) fail(name string, err error) {
	c.failures++
	c.console.Report(output.Message{Input: name, Err: err, Failure: true})
}

// gather searches the inputs for all their lines. One thread does, so that a message always names the same of two.
func (c *combination) gather(ctx context.Context, inputs pipeline.Config) error {
	inputs.Patterns = []string{""}
	inputs.Matching = search.Options{}
	inputs.Context = pipeline.Context{}
	inputs.Shard = shard.ID{}
	inputs.MaxCount = nil
	inputs.Related = ""
	inputs.Select = stage.Options{Binary: stage.BinaryIsText}
	inputs.Output = output.Options{}
	inputs.Reports = []output.Report{c.pile}
	inputs.Threads = 1
	plan, err := pipeline.Resolve(inputs)
	if err != nil {
		return err
	}
	summary, err := pipeline.New(plan, c.console).Execute(ctx)
	c.failures = summary.Failures
	return err
}

// addUp prints the result of the pile, unless anything has failed.
func (c *combination) addUp(ctx context.Context, opts *Options) error {
	switch err := c.check(ctx); {
	case err != nil || c.failures > 0:
		return err
	case c.pile.first.Count == 0:
		return ErrNothing
	case c.agreed.Search.Text(partial.FactReport) == partial.NoReport:
		return nil
	}
	if opts.Check != nil {
		if err := opts.Check(&c.agreed.Head); err != nil {
			return err
		}
	}
	return c.print(ctx, opts)
}

// check reports each shard that is missing, or cannot be added to the others.
func (c *combination) check(ctx context.Context) error {
	first := c.pile.first
	next := partial.ID{Index: 1, Count: first.Count}
	err := c.pile.eachPart(ctx, func(p *part) error {
		if p.shard.Count != first.Count {
			c.fail(p.name(), fmt.Errorf("it is of another search: it is one of %d shards, and shard %v is one of %d", p.shard.Count, first, first.Count))
			return nil
		}
		c.reportMissing(next, p.shard.Index)
		next.Index = p.shard.Index + 1
		if err := c.checkPart(p); err != nil && ctx.Err() == nil {
			c.fail(p.name(), err)
		}
		return nil
	})
	if err == nil {
		c.reportMissing(next, first.Count+1)
	}
	return err
}

// reportMissing is for the shards from one on, and before the one with an index.
func (c *combination) reportMissing(from partial.ID, before int64) {
	const few = 8
	if before-from.Index > few {
		c.fail(fmt.Sprintf("shards %v to %d/%d", from, before-1, from.Count), errors.New("their partial results are missing"))
		return
	}
	for ; from.Index < before; from.Index++ {
		c.fail("shard "+from.String(), errors.New("its partial result is missing"))
	}
}

// checkPart shows the failures that the shard had.
func (c *combination) checkPart(p *part) error {
	head, err := c.reader.Open(p, func(m partial.Message) {
		if m.Failure {
			c.console.Report(m.Message)
		}
	})
	p.skip()
	switch err := cmp.Or(p.fault, err); {
	case err != nil:
		return err
	case head.Failures > 0:
		return errors.New("it could not search all of its input, so there are no totals")
	}
	return c.agreed.add(p.shard, head)
}

// print merges the records of all shards, and has the report put out its result.
func (c *combination) print(ctx context.Context, opts *Options) error {
	head := &c.agreed.Head
	format, view := formatOf(head, opts)
	report, err := reportOf(head, view)
	if err := cmp.Or(err, fields.CheckPaths(format.Fields)); err != nil {
		return err
	}
	collector := report.StartPart(&output.Options{Format: format, Threads: c.threads}, c.console)
	defer collector.Close()
	for _, warning := range c.agreed.warnings() {
		c.console.Report(output.Message{Err: warning})
	}
	warnings := newWarner(c.console, head.Selected)
	err = c.pile.eachPart(ctx, func(p *part) error {
		_, err := c.reader.Open(p, warnings.take)
		if err == nil {
			err = collector.Merge(&c.reader)
		}
		if errors.Is(err, partial.ErrDamaged) {
			return fmt.Errorf("%s: %w", p.name(), err)
		}
		return err
	})
	if err != nil {
		return err
	}
	warnings.endInput()
	c.pile.close() // the report needs the memory
	return collector.Finish(output.Tally{})
}

// formatOf returns how one search would print, had it the options of the shards and those of the combination.
func formatOf(h *partial.Head, opts *Options) (output.Format, partial.View) {
	facts, view := h.Search, opts.View
	f := output.Format{
		Fields:     facts[partial.FactFields],
		Numbers:    facts.Has(partial.FactNumbers),
		Escape:     opts.Terminal && !facts.Has(partial.FactRaw),
		Terminator: '\n',
	}
	if facts.Has(partial.FactNullData) {
		f.Terminator = 0
	}
	if view.JSON || facts.Has(partial.FactJSON) {
		f.Syntax = output.JSONRows
		view.Screen = nil
	} else {
		f.Palette = opts.Palette(facts.Text(partial.FactColour))
	}
	return f, view
}
