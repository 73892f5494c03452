package stage

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/condition"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/stage/filters"
	"github.com/sgrep/sgrep/internal/stage/ranges"
	"github.com/sgrep/sgrep/internal/stage/units"
	"github.com/sgrep/sgrep/search"
)

// A Query is what is asked of a log beside the pattern. It has the fields of the one in package stream.
type Query struct {
	And, Not      []*search.Pattern
	Where         []string
	Level         string
	Format, Parse string
	Records       bool
	RecordStart   *search.Pattern
	Since, Until  time.Time
	Layout        string
	TimeField     string
	Zone          *time.Location
	Sorted        bool
}

// ParseLevel reads [Query.Level].
func ParseLevel(name string) (level.Level, error) {
	least := level.OfName([]byte(name))
	if least == level.None {
		return least, errors.New("it takes trace, debug, info, notice, warn, error, fatal, alert or emergency")
	}
	return least, nil
}

// ReadsEntries reports whether lines are parsed, so that those before them may matter.
func (o *Options) ReadsEntries() bool {
	q := cmp.Or(o.Query, new(Query))
	return len(o.Fields)+len(o.Filters)+len(q.Where) > 0 || q.Level != "" || q.Format != ""
}

// ReadsTimes reports whether the times of entries are needed.
func (o *Options) ReadsTimes() bool {
	q := cmp.Or(o.Query, new(Query))
	isTime := func(path string) bool { return logs.BuiltinOf(path) == logs.TimeField }
	testsTime := func(text string) bool {
		c, _ := condition.Parse(text) // a search tells of an error
		return isTime(c.Path)
	}
	return o.Times || !q.Since.IsZero() || !q.Until.IsZero() || slices.ContainsFunc(o.Fields, isTime) || slices.ContainsFunc(q.Where, testsTime)
}

// A spec is what is searched for. All stages of all searches share it, and none changes it.
type spec struct {
	Options
	query Query // the zero Query if there is none

	plan     logs.Plan
	units    units.Spec
	delivery delivery.Options
}

// resolve works out what each stage is to do.
func (s *spec) resolve(pattern *search.Pattern, opts Options) error {
	terminator := pattern.Terminator()
	s.Options = opts.resolved(terminator)
	if opts.Query != nil {
		s.query = *opts.Query
	}
	q := &s.query
	unfit := func(p *search.Pattern) bool { return p == nil || p.Terminator() != terminator || p.Multiline() }
	if slices.ContainsFunc(slices.Concat(q.And, q.Not), unfit) || q.RecordStart != nil && unfit(q.RecordStart) {
		return errors.New("stream: a pattern of the query is nil, has another terminator, or can match across lines")
	}
	if err := s.planEntries(terminator); err != nil {
		return err
	}
	further, err := s.filters(pattern)
	if err != nil {
		return err
	}
	details := s.Times || len(s.Fields) > 0
	s.JoinNeighbours = s.JoinNeighbours && pattern.Multiline() && !q.Records
	s.delivery = delivery.Options{Terminator: terminator, Numbers: s.Numbers, Details: details, Plan: &s.plan, JoinNeighbours: s.JoinNeighbours}
	s.units = units.Spec{
		Pattern:     pattern,
		Terminator:  terminator,
		Invert:      s.Invert,
		Plan:        &s.plan,
		Records:     q.Records,
		RecordStart: q.RecordStart,
		JoinLines:   s.JoinLines,
		Numbers:     s.Numbers,
		Details:     details,

		LinesOfContext: s.JoinNeighbours,
	}
	if s.LimitsMatches && !s.Invert && !q.Records && len(further) == 0 {
		s.units.MaxMatches = s.MaxCount
	}
	s.units.Filters, err = filters.NewList(pattern, s.Invert, further, &s.plan)
	return err
}

// planEntries says how entries are read, and what the units and the sink need of them.
func (s *spec) planEntries(terminator byte) (err error) {
	q, plan := &s.query, &s.plan
	plan.Terminator = terminator
	plan.Records = q.Records
	plan.Stamps = stamp.Options{Zone: cmp.Or(q.Zone, time.Local), Since: q.Since, Until: q.Until, Exact: s.Times}
	if q.Records && q.RecordStart == nil {
		plan.Needs |= logs.Roles
		plan.Stamps.Placements = true
	}
	if q.TimeField != "" {
		plan.TakeTimesFrom(q.TimeField)
	}
	for _, path := range s.Fields {
		plan.Report(path)
	}
	if err := plan.UseFormats(q.Format, q.Parse); err != nil {
		return fmt.Errorf("stream: the query's format: %w", err)
	}
	if q.Layout != "" {
		plan.Stamps.Layout, err = stamp.ParseLayout(q.Layout)
	}
	if err != nil {
		return fmt.Errorf("stream: the query's layout: %w", err)
	}
	return nil
}

// filters returns those beside the main pattern, in any order.
func (s *spec) filters(main *search.Pattern) (list []filters.Filter, _ error) {
	q := &s.query
	for _, p := range q.And {
		list = append(list, filters.And(p))
	}
	for _, p := range q.Not {
		list = append(list, filters.Not(p))
	}
	if q.Level != "" {
		least, err := ParseLevel(q.Level)
		if err != nil {
			return nil, fmt.Errorf("stream: the query's level: %w", err)
		}
		s.plan.WantLevels()
		list = append(list, filters.Level(least))
	}
	if len(q.Where) > 0 {
		where, err := filters.Where(q.Where, main.Options(), &s.plan)
		if err != nil {
			return nil, err
		}
		list = append(list, where)
	}
	for _, makeFilter := range s.Filters {
		list = append(list, makeFilter(&s.plan))
	}
	if window := s.window(); s.Times || !window.IsOpen() || s.plan.Needs&logs.Times != 0 {
		list = append(list, window)
	}
	if s.plan.ReportsEntries() {
		list = append(list, filters.Entries{})
	}
	return list, nil
}

func (s *spec) window() filters.Window {
	return filters.Window{Since: s.query.Since, Until: s.query.Until}
}

// finders returns those of the ranges that need reading of a file. Without any, all of it does.
func (s *spec) finders(in *Input) (list []ranges.Finder) {
	if in.Outline != nil {
		return nil
	}
	if in.From > 0 || in.To > 0 {
		part := ranges.Range{From: in.From, To: in.To}
		if in.Alone {
			part.Behind = in.From
		}
		list = append(list, ranges.Parts{part})
	}
	if in.Ranges != nil {
		list = append(list, in.Ranges)
	}
	if q := &s.query; q.Sorted && !s.window().IsOpen() && !s.Passthru {
		list = append(list, ranges.Sorted{Since: q.Since, Until: q.Until, Zone: s.plan.Stamps.Zone, Before: s.Before, After: s.After})
	}
	return list
}
