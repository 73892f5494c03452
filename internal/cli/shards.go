package cli

import (
	"cmp"
	"errors"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/output/largest"
	"github.com/sgrep/sgrep/internal/partial"
	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// printsPart reports whether the flags ask for the partial result of a shard.
func printsPart(s *settings) bool {
	if s.config.Shard.Count == 0 {
		return false
	}
	c := pipeline.Config{Reports: s.reports(surroundings{})}
	_, addsUp := c.Report().(partial.Report)
	return addsUp
}

// inParts returns the reports as a shard makes them.
func inParts(s *settings, reports []output.Report) []output.Report {
	if s.config.Shard.Count == 0 {
		return reports
	}
	_, operands, _ := patternsAndOperands(s) // that there is no pattern is said elsewhere
	for i, report := range reports {
		if r, ok := report.(largest.Report); ok {
			r.Palette, _ = paletteOfEnvironment()
			report = r
		}
		if r, ok := report.(partial.Report); ok {
			word := func(m output.Message) string { return wordForPart(s, m) }
			reports[i] = partial.Shard{Of: r, ID: s.config.Shard, Facts: shardFacts(s), Command: commandFacts(s, operands), Word: word}
		}
	}
	return reports
}

// shardFacts returns those of a search that its config does not show.
func shardFacts(s *settings) partial.Facts {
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
func wordForPart(s *settings, m output.Message) string {
	text, always := reporter{windowed: s.readsTimes()}.word(m)
	if m.Failure {
		return cmp.Or(text, fsys.Describe(m.Err))
	}
	if s.noMessages && !always {
		return ""
	}
	return text
}

// warnInPart puts the warnings about the command line into a shard's partial result.
func (j *job) warnInPart(run *pipeline.Run) {
	for _, warning := range j.warnings {
		run.Console().Report(output.Message{Err: errors.New(warning)})
	}
}
