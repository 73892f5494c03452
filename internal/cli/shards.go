package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"

	"github.com/sgrep/sgrep/internal/combine"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/largest"
	"github.com/sgrep/sgrep/internal/partial"
	"github.com/sgrep/sgrep/internal/pipeline"
)

// printsPart reports whether the flags ask for the partial result of a shard.
func (s *settings) printsPart() bool {
	if s.config.Shard.Count == 0 {
		return false
	}
	c := pipeline.Config{Reports: s.reports(surroundings{})}
	_, addsUp := c.Report().(partial.Report)
	return addsUp
}

// inParts returns the reports as a shard makes them.
func (s *settings) inParts(reports []output.Report) []output.Report {
	if s.config.Shard.Count == 0 {
		return reports
	}
	for i, report := range reports {
		if r, ok := report.(largest.Report); ok {
			r.Palette, _ = paletteOfEnvironment()
			report = r
		}
		if r, ok := report.(partial.Report); ok {
			reports[i] = partial.Shard{Of: r, ID: s.config.Shard, Facts: s.facts(), Word: s.wordForPart}
		}
	}
	return reports
}

// facts returns those of a search that its config does not show.
func (s *settings) facts() partial.Facts {
	facts := make(partial.Facts)
	if s.line.has("color") && s.colour != output.Auto { // a default is for the terminals of the shard's own machine
		facts.Set(partial.FactColour, map[output.When]string{output.Always: "always", output.Never: "never"}[s.colour])
	}
	var inside []string // the names of the files do not tell what these have done
	for _, given := range s.applied {
		switch long := given.flag.long; long {
		case "pre-glob":
			if s.config.Converter.Program != "" {
				inside = append(inside, given.String())
			}
		case "include", "exclude", "exclude-from", "exclude-dir", "glob", "iglob", "type", "type-not", "type-add", "no-hidden", "max-filesize":
			if s.config.Files.Archives {
				inside = append(inside, given.String()+s.files[given.value])
			}
		}
	}
	facts.SetList(partial.FactInnerFilters, inside...)
	return facts
}

// wordForPart returns the text that a partial result has for a message.
func (s *settings) wordForPart(m output.Message) string {
	text, always := reporter{windowed: s.readsTimes()}.word(m)
	if m.Failure {
		return cmp.Or(text, describe(m.Err))
	}
	if s.noMessages && !always {
		return ""
	}
	return text
}

// runCombine prints what one search would have, from the partial results in the operands.
func runCombine(given *settings, console *console) (status int, err error) {
	s, err := settingsToCombine(given, console.name)
	if err != nil {
		return statusTrouble, err
	}
	if environment("GOGC") == "" {
		debug.SetGCPercent(fieldsGCPercent)
	}
	inputs := s.config
	inputs.Sources, inputs.Files.ImplicitDot = allSources(s, operandSources(s, s.operands, false), false)
	opts := combine.Options{
		View:     partial.View{Rows: s.top, JSON: s.json(), Screen: screenOf(console, currentLocale().isASCII())},
		Terminal: console.terminal,
		Palette:  s.paletteToCombine,
	}
	summary, err := combine.Run(context.Background(), inputs, opts, reporter{console: console})
	return statusOf(s, &summary, err)
}

// settingsToCombine refuses the flags that belong to the shards, and leaves out any defaults of that kind. Defaults that pick
// files are left out too, as they are meant for searches.
func settingsToCombine(s *settings, name string) (*settings, error) {
	takes := func(longs ...string) func(setting) bool {
		return func(given setting) bool { return slices.Contains(longs, given.flag.long) }
	}
	anywhere := takes("color", "threads", "header", "cacert", "insecure", "retries", "connect-timeout", "no-sign-request", "request-payer")
	typed := takes(
		"combine", "json", "top", "no-config", "no-progress", "recursive", "dereference-recursive", "archives", "files-from", "files0-from",
		"include", "exclude", "exclude-dir", "glob", "iglob", "max-depth",
	)
	for _, given := range s.line.settings {
		if !anywhere(given) && !typed(given) {
			const text = "%s cannot go with --combine, which takes the search from the shards; beside its files, it takes --json, --top and --color"
			return nil, fmt.Errorf(text, given.flag.name())
		}
	}
	var defaults []setting
	for _, d := range s.defaults {
		if d.applied && anywhere(d.setting) {
			defaults = append(defaults, d.setting)
		}
	}
	p := parser{name: name, line: s.line, files: s.files}
	return p.settingsWith(defaults)
}

// paletteToCombine lets the shards' --color count, unless the command line has its own.
func (s *settings) paletteToCombine(ofShards string) (palette output.Palette) {
	when := s.colour
	if given, ok := map[string]output.When{"always": output.Always, "never": output.Never}[ofShards]; ok && !s.line.has("color") {
		when = given
	}
	if wantsColour(when) {
		palette, _ = paletteOfEnvironment()
	}
	return palette
}

// warnInPart puts the warnings about the command line into a shard's partial result.
func (j *job) warnInPart(run *pipeline.Run) {
	for _, warning := range j.warnings {
		run.Console().Report(output.Message{Err: errors.New(warning)})
	}
}
