package pipeline

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/sgrep/sgrep/internal/index"
	"github.com/sgrep/sgrep/internal/logs/condition"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/partial"
	"github.com/sgrep/sgrep/internal/shard"
	"github.com/sgrep/sgrep/internal/stage"
)

// PrintsPart reports whether the search prints a partial result.
func (c *Config) PrintsPart() bool {
	_, isShard := c.Report().(partial.Shard)
	return isShard
}

// A partRun is what a run that prints a partial result notes for its head.
type partRun struct {
	writer  *partial.Writer
	plan    *Plan // as it was asked for, and not that of one pass
	assumed stamp.Assumed
}

// newPartRun returns nil for any other run. It has the stages tell which zones they assume.
func newPartRun(plan *Plan, s *stages, collector output.Collector) *partRun {
	writer, ok := collector.(*partial.Writer)
	if !ok {
		return nil
	}
	p := &partRun{writer: writer, plan: plan}
	s.searcher.Plan().Stamps.Assumed = &p.assumed
	return p
}

// end prints the partial result.
func (p *partRun) end(summary *Summary, share *shard.Plan, s *stages) error {
	return p.writer.End(summary.Selected, summary.Failures, func(h *partial.Head) error {
		if p.plan.Related != "" || s.index != nil && s.index.opened != nil { // a first pass or the index has read times too
			p.assumed.Zone.Store(true)
		}
		h.Release = index.ModuleVersion()
		h.Search.Set(partial.FactFiles, share.Files())
		if p.plan.ReadsTimes() {
			h.Assumed.Set(partial.FactChanged, share.Changes())
			h.Assumed.SetIf(p.assumed.Year.Load(), partial.FactDatedByChange)
		}
		describeInput(h.Search, p.plan)
		return cmp.Or(describeSelection(h.Search, p.plan), p.describeZones(h))
	})
}

// describeInput has the facts of how files become lines. Which files they are is told by their names, and
// not by the options that have picked them. Threads, the index, --sorted and the algorithm change no result.
func describeInput(f partial.Facts, p *Plan) {
	f.SetIf(p.Raw, partial.FactRaw)
	f.SetIf(p.EncodingGiven, "--encoding", fmt.Sprint(p.Encoding))
	f.SetIf(p.StripANSI, "--strip-ansi")
	f.SetIf(p.Files.Archives, "--archives")
	f.SetText("--pre", p.Converter.Program)
	f.SetIf(p.Matching.NullData, partial.FactNullData)
	f.SetIf(p.Select.Binary == stage.BinaryIsText, "--text")
	f.SetIf(p.Select.Binary == stage.SkipBinary, "--binary-files=without-match")
}

// describeSelection has the facts of which lines are selected, and what is taken of them.
func describeSelection(f partial.Facts, p *Plan) error {
	format, q := &p.Output.Format, cmp.Or(p.Select.Query, new(stage.Query))
	f.SetIf(format.Syntax != output.Text, partial.FactJSON)
	f.Set(partial.FactFields, format.Fields...)
	f.SetIf(p.Replace != nil, "--replace", *cmp.Or(p.Replace, new(string)))
	f.SetIf(p.Select.Invert, "--invert-match")
	f.SetText("--related", p.Related)
	f.SetList("--where", slices.Sorted(slices.Values(q.Where))...)
	if least, err := stage.ParseLevel(q.Level); err == nil {
		f.Set("--level", least.String())
	}
	f.SetText("--log-format", q.Format)
	f.SetText("--parse", q.Parse)
	f.SetIf(q.Records, "--record")
	f.SetTime("--since", q.Since)
	f.SetTime("--until", q.Until)
	if q.Records || p.ReadsTimes() || format.NewLayout != nil {
		f.SetText("--time-format", q.Layout)
		f.SetText("--time-field", q.TimeField)
	}
	return describePatterns(f, p, q)
}

// describeZones has the facts of those that times were taken to be in. Timestamps that name their offset need none.
func (p *partRun) describeZones(h *partial.Head) error {
	q := cmp.Or(p.plan.Select.Query, new(stage.Query))
	comparesTimes := func(text string) bool {
		c, _ := condition.Parse(text) // the search has checked it
		return c.ComparesTimes()
	}
	timed := p.plan.ReadsTimes()
	if timed && p.assumed.Zone.Load() || p.plan.Output.Format.NewLayout != nil || slices.ContainsFunc(q.Where, comparesTimes) {
		h.AssumeZone(partial.FactLogZone, cmp.Or(q.Zone, time.Local))
	}
	if timed && p.assumed.LocalZone.Load() {
		local, err := stamp.LocalZone()
		if err != nil {
			return err
		}
		h.AssumeZone(partial.FactLocalZone, local)
	}
	return nil
}
