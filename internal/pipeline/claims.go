package pipeline

import (
	"slices"

	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/input/source"
	"github.com/sgrep/sgrep/internal/output"
)

// Check returns a [*conflict.Error] if any options cannot go together.
func (c *Config) Check() error {
	claims := slices.Clone(c.Claims)
	for _, report := range c.Reports {
		needs := report.Needs(&c.Output)
		if needs.Option != "" && needs.Detail != output.WholeLines {
			needs.Denies |= conflict.LinesAsText
		}
		claims = append(claims, needs.Claim)
	}
	for _, s := range c.Sources {
		if claim := s.Info().Claim; claim != (conflict.Claim{}) {
			claims = append(claims, claim)
		}
	}
	claim := func(used bool, option conflict.Option, needs, denies conflict.Property) {
		if used {
			claims = append(claims, conflict.Claim{Option: option, Needs: needs, Denies: denies})
		}
	}
	c.claimInputs(claim)
	c.claimSelection(claim)
	c.claimFormat(claim)
	return conflict.Check(claims)
}

// A claimer notes what an option needs and denies, if it is used.
type claimer func(used bool, option conflict.Option, needs, denies conflict.Property)

const none conflict.Property = 0

func (c *Config) claimInputs(claim claimer) {
	claim(c.Shard.Count > 0, "shard", conflict.InputsEnd|conflict.FixedInputs, conflict.WholeInputs|conflict.EarlierOutput)
	claim(c.Follow != source.FollowNothing, "follow", conflict.NamedFiles|conflict.OneReading|conflict.LocalFiles, conflict.InputsEnd)
	claim(c.Follow == source.FollowNew, "follow=new", none, conflict.EndOfInput)
	claim(c.IdleTimeout > 0, "idle-timeout", conflict.OwnWaits|conflict.OneReading, none)
	claim(c.Order.Sorts(), "order", none, conflict.NamedFiles|conflict.FixedInputs)
	claim(c.Converter.Program != "", "pre", conflict.LocalFiles, conflict.NamedFiles|conflict.OwnWaits)
	claim(c.Files.Gitignore, "gitignore", conflict.LocalFiles, none)
	claim(c.Files.Archives, "archives", none, conflict.NamedFiles)
	claim(c.ListFiles, "files", conflict.InputsEnd, conflict.PrintedLines|conflict.OnlyReport)
}

func (c *Config) claimSelection(claim claimer) {
	claim(c.Matching.Multiline, "multiline", conflict.NewlineEndsLines, conflict.MatchesWithinLines)
	claim(c.Matching.NullData, "null-data", none, conflict.NewlineEndsLines|conflict.LinesOfFile)
	claim(c.Matching.Fuzzy > 0, "fuzzy", conflict.MatchesWithinLines|conflict.ExactLetters, none)
	claim(c.Matching.IgnoreAccents, "ignore-accents", none, conflict.ExactLetters)
	claim(c.Select.Invert, "invert-match", none, conflict.Matches)
	claim(OnlyEmpty(c.Patterns), "an empty pattern", none, conflict.Matches)
	claim(c.Context.After != nil, "after-context", conflict.EarlierOutput, conflict.NoContext)
	claim(c.Context.Before != nil, "before-context", conflict.EarlierOutput, conflict.NoContext)
	claim(c.Context.Around != nil, "context", conflict.EarlierOutput, conflict.NoContext)
	claim(c.Select.Functions, "show-function", conflict.LineText|conflict.WholeInputs, conflict.NoContext)
	claim(c.Select.Passthru, "passthru", none, conflict.NoContext)
	claim(c.Related != "", "related", none, conflict.OneReading|conflict.PatternSelects|conflict.Matches)
	claim(c.MaxCount != nil, "max-count", none, conflict.EndOfInput)
	claim(c.MaxCount != nil && (*c.MaxCount != 0 || !c.PrintsPart()), "max-count", conflict.WholeInputs, none)
	claim(c.Select.FirstRun, "--stop-on-nonmatch", conflict.WholeInputs, conflict.EndOfInput)
	claim(c.Output.Last > 0, "last", conflict.NoContext|conflict.EndOfInput|conflict.WholeInputs, conflict.AllMatches|conflict.OnlyReport)
}

func (c *Config) claimFormat(claim claimer) {
	f := &c.Output.Format
	syntax, replace := c.Syntax(), c.Replace != nil
	claim(syntax != output.Text && !c.asksFirst(output.FirstAnswer), "json", conflict.PrintedLines, none)
	claim(syntax == output.JSON && !c.asksFirst(output.FirstAnswer) && f.Dialect == nil, "json", conflict.UnchangedLines, none)
	claim(syntax == output.JSON, "json", conflict.LineText|conflict.InputsApart, conflict.OnlyReport)
	claim(syntax == output.JSON && !c.PrintsPart(), "json", conflict.WholeInputs, none)
	claim(syntax == output.JSONRows, "json", conflict.NoContext, none)
	claim(syntax != output.Text, "json", none, conflict.LinesAsText)
	claim(f.NewLayout != nil, "pretty", conflict.PrintedLines|conflict.LinesAsText, conflict.LineText)
	claim(f.Heading, "heading", conflict.InputsApart, none)
	claim(f.Heading && !c.PrintsPart(), "heading", conflict.EarlierOutput, none)
	claim(f.Fields != nil, "fields", conflict.PartsOfLines, conflict.LineText)
	claim(f.OnlyMatching, "only-matching", conflict.PatternSelects|conflict.LineText|conflict.PartsOfLines, conflict.LinesOfFile)
	claim(replace, "replace", conflict.PatternSelects|conflict.LineText|conflict.PartsOfLines, conflict.UnchangedLines)
	claim(!replace, "a search without --replace", none, conflict.Replacements)
	claim(f.EachMatch, "vimgrep", conflict.LineText, conflict.LinesOfFile)
	claim(f.Columns, "column", conflict.LineText, none)
	claim(f.MaxColumns > 0, "max-columns", conflict.LineText, conflict.UnchangedLines)
	claim(f.MaxColumns > 0 && replace && f.Dialect == nil, "replace and max-columns", conflict.MatchesWithinLines, none) // an excerpt cannot show joined lines
}

// Syntax returns that of the output. JSON has a form of its own for fields and for the rows of a table.
func (c *Config) Syntax() output.Syntax {
	f := &c.Output.Format
	printsRows := func(r output.Report) bool { return r.Needs(&c.Output).Rows }
	if f.Syntax == output.JSON && (f.Fields != nil || slices.ContainsFunc(c.Reports, printsRows)) {
		return output.JSONRows
	}
	return f.Syntax
}

// OnlyEmpty reports whether there are patterns, and all are empty.
func OnlyEmpty(patterns []string) bool {
	return len(patterns) > 0 && !slices.ContainsFunc(patterns, func(text string) bool { return text != "" })
}
