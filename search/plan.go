package search

import "slices"

// A Plan tells how a [Pattern] is searched for. Its strings are for people: they
// hold no control characters, and their wording may change with the engines.
type Plan struct {
	// Options are those in effect. IgnoreCase includes the outcome of SmartCase,
	// and Algorithm is Auto if it has no effect on this pattern.
	Options Options

	// Reading is what the patterns turned out to be, such as: one string, "needle".
	Reading string

	// File and Stream are the engines that select lines in each kind of [Input].
	File, Stream Engine

	// Spans names the engine that finds the matches within a selected line.
	Spans string

	// Tables is nil unless the pattern is one exact string.
	Tables *Tables
}

// An Engine describes a way to find the lines that match.
type Engine struct {
	Name, Reason string

	// Filter has strings, or shapes of strings as in [0-9]\.[0-9], of which a
	// matching line must hold one. It is empty if the engine needs or has none.
	Filter []string

	// Skip tells what passes over text that cannot match, and by which bytes.
	// It is empty if nothing does.
	Skip string

	// Cost is the worst case, for n bytes of text and a pattern of size m.
	Cost string

	// Rivals are alternative engines. A long search times them against this one
	// now and then, and goes on with the fastest.
	Rivals []Engine
}

// Tables are what [KMP] and [BoyerMoore] work out from a string.
type Tables struct {
	String     string
	Borders    []int        // see [Borders]
	Last       map[byte]int // the index of each byte's last occurrence
	GoodSuffix []int        // the shift after a mismatch at each index
}

// Explain returns the plan. It builds a [Matcher] and has the engines in that
// describe themselves, so it tells what a search does.
func (p *Pattern) Explain() Plan {
	m := p.NewMatcher()
	m.addOutwardEngines()
	plan := Plan{Options: p.opts, Reading: "a regular expression", File: m.picker.describe(), Spans: p.newSpanner().name()}
	m.Reset(Stream)
	plan.Stream = m.picker.describe()
	plan.Options.CRLF = p.end.CRLF

	if p.strings != nil {
		plan.Reading = p.strings.summary.String()
		plan.Tables = p.strings.tables()
	}
	if p.text != nil {
		plan.Reading += " that can match across lines"
		plan.File = p.text.describe()
		plan.Stream = plan.File
		plan.Spans = plan.File.Name
	}
	if p.fuzzy != nil {
		plan.Reading = p.fuzzy.summary.String()
	}
	switch {
	case plan.Tables == nil && (p.regex == nil || p.text != nil || p.strings != nil || !p.regex.hasRequiredString()):
		plan.Options.Algorithm = Auto
	case plan.Tables != nil && p.opts.Algorithm != Auto:
		plan.File.Reason = reasonAskedFor
		plan.Stream.Reason = reasonAskedFor
	}
	return plan
}

const reasonAskedFor = "it was asked for by name"

func (p *stringPlan) tables() *Tables {
	if p.exact == nil {
		return nil
	}
	kmp := p.kmp()
	bm := NewBoyerMoore(kmp.pattern)
	t := &Tables{String: string(kmp.pattern), Borders: slices.Clone(kmp.border), Last: make(map[byte]int), GoodSuffix: bm.goodSuffix}
	for _, c := range kmp.pattern {
		t.Last[c] = bm.last[c]
	}
	return t
}
