package cli

import (
	"slices"
	"time"

	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/network"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/search"
)

// settings are what the command line says, before any of it is weighed against the rest. Only
// the flags change them.
type settings struct {
	// config has the flags that are simply an option of the pipeline. The fields below
	// are those that resolve must first make something of.
	config pipeline.Config

	line      commandLine // as it was typed, without the defaults
	operands  []string
	lists     []source.List
	listeners []source.Source
	label     string
	given     []*flag
	applied   []setting // the defaults too
	defaults  []defaultUse
	files     flagFiles
	warnings  []string

	patterns     []patternSource
	syntaxChosen bool
	log          logOptions
	index        indexOptions
	groups       groupOptions
	entries      entryReports
	types        filefilter.TypeTable

	summary          output.Summary // 0 for none
	top              int64
	histogram, merge bool
	patch            bool
	step             time.Duration
	colour           output.When
	links            *output.LinkFormat

	recursesByDefault bool // whether any -r is from the file of defaults, and gives way to piped input

	// These are for the command itself.
	timeout                          time.Duration
	noMessages, noProgress           bool
	showHelp, showVersion, showTypes bool
	explain, trace                   bool
}

func (s *settings) json() bool { return s.config.Output.Format.Syntax == output.JSON }

func (s *settings) isLive() bool {
	return s.config.Follow != source.FollowNothing || len(s.listeners) > 0
}

// entryOptions returns those that tell what is asked of entries.
func (s *settings) entryOptions() *stage.Options {
	paths := s.config.Output.Format.Fields
	if s.groups.given() {
		paths = s.groupsReport(surroundings{}).Needs(&s.config.Output).Fields
	}
	return &stage.Options{Fields: paths, Query: &s.log.Query}
}

func (s *settings) readsTimes() bool {
	needsTimes := func(r output.Report) bool { return r.Needs(&s.config.Output).Times }
	return s.entryOptions().ReadsTimes() || s.groups.newSince != nil || s.log.since != nil || s.log.until != nil || slices.ContainsFunc(s.reports(surroundings{}), needsTimes)
}

// conflict returns an error if there are flags that do not go together, whatever the operands.
func (s *settings) conflict() error {
	c := s.config
	c.Sources = claimingSources(s)
	c.Reports = inParts(s, s.reports(surroundings{}))
	return withFlags(c.Check())
}

func standsInForGrep(name string) bool { return name == "grep" || name == "egrep" || name == "fgrep" }

// defaultSettings returns the settings of the program with the given name. Under
// one of GNU grep's names, sgrep is an exact stand-in for it.
func defaultSettings(name string) *settings {
	s := &settings{label: stdinLabel, types: make(filefilter.TypeTable)}
	s.config.Dialer = network.DefaultDialer()
	s.config.Output.Format = output.Format{Separate: true, GroupSeparator: "--"}
	if !standsInForGrep(name) {
		return s
	}
	switch name {
	case "egrep":
		s.config.Matching.Syntax = search.Extended
	case "fgrep":
		s.config.Matching.Syntax = search.Fixed
	}
	s.syntaxChosen = name != "grep"
	s.config.Raw = true
	s.colour = output.Never
	s.noProgress = true
	return s
}
