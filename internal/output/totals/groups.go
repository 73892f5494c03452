package totals

import (
	"cmp"
	"time"

	"github.com/sgrep/sgrep/internal/calc"
	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/partial"
)

// Groups is the report of some numbers for each group of the selected lines or records. Those of a group have the same
// values of some fields, and in a histogram, are in the same step of time.
type Groups struct {
	Common
	By    []string    // the paths of those fields
	Terms []calc.Term // compiled; with none, the entries are counted

	// Step is whole seconds. If it is zero, a pipe gets hours, and a screen a step that fits.
	Histogram bool
	Step      time.Duration

	Zone    *time.Location // of the steps, and of the times that are printed
	LogZone *time.Location // of the times in fields that name none
	Records bool           // whether the units are
}

func (g *Groups) plan() *calc.Plan {
	if g.Terms == nil {
		return calc.NewPlan([]calc.Term{calc.Count()}, g.By)
	}
	return calc.NewPlan(g.Terms, g.By)
}

// Check returns an error if too much is asked, or a path is empty.
func (g Groups) Check() error { return g.plan().Check() }

// Needs implements [output.Report].
func (g Groups) Needs(*output.Options) output.Needs {
	option := conflict.Option("histogram")
	switch {
	case g.By != nil:
		option = "group-by"
	case g.Terms != nil:
		option = "calc"
	}
	needs, plan := g.needs(option), g.plan()
	needs.Denies |= conflict.PartsOfLines
	needs.Fields = plan.Fields
	needs.Times = needs.Times || g.Histogram || plan.Times
	return needs
}

// Start implements [output.Report].
func (g Groups) Start(opts *output.Options, console output.Console) output.Collector {
	if g.Screen == nil {
		g.Step = cmp.Or(g.Step, usualStep)
	}
	return newCollector(g.shape(opts), console)
}

// StartPart implements [partial.Report]. Without a step, a shard counts by the second, as the combination may have a screen.
func (g Groups) StartPart(opts *output.Options, console output.Console) partial.Collector {
	s := g.shape(opts)
	s.part = true
	return partCollector{collector: newCollector(s, console), groups: &g}
}

func (g *Groups) shape(opts *output.Options) *shape {
	s := &shape{
		Common:   g.Common,
		format:   &opts.Format,
		plan:     g.plan(),
		by:       g.By,
		zone:     cmp.Or(g.Zone, time.Local),
		headless: g.By == nil && g.Terms == nil,
	}
	if g.Histogram {
		s.steps = &steps{length: g.Step, zone: s.zone}
	}
	s.newKeyer = func(to *branch) keyer {
		k := newEntryKeyer(s, to, cmp.Or(g.LogZone, s.zone))
		if (g.Records || opts.Format.Multiline) && len(s.plan.Fields) > 0 {
			return &recordKeyer{entryKeyer: k}
		}
		return k
	}
	return s
}
