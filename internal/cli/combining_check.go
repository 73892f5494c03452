package cli

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/partial"
)

// factOperands is the one fact of a command line that is no flag.
const factOperands = "operands"

// commandFacts returns the flags as they were written, and the operands after the pattern. A typed flag hides the defaults of its name.
func commandFacts(s *settings, operands []string) partial.Facts {
	facts := make(partial.Facts)
	for _, given := range s.applied {
		f := given.flag
		if role := roleOf(f); role == ofMachine || role == ofProcess || f.long == "regexp" || f.long == "file" || facts.Has(f.name()) {
			continue
		}
		facts.SetIf(true, f.name())
		facts.SetList(f.name(), valuesOf(s, f)...)
	}
	cleaned := make([]string, len(operands))
	for i, operand := range operands {
		cleaned[i] = cmp.Or(strings.TrimRight(strings.TrimPrefix(operand, "./"), "/"), path.Clean(operand))
	}
	facts.SetList(factOperands, cleaned...)
	return facts
}

// valuesOf returns those that a flag was given. Lists that may be split among several flags are joined.
func valuesOf(s *settings, f *flag) (values []string) {
	typed := s.line.has(f.long)
	for _, given := range s.applied {
		if given.flag.long == f.long && f.arg != "" && !given.bare && typed == (given.origin == "") {
			values = append(values, given.value)
		}
	}
	switch f.long {
	case "group-by", "calc", "fields":
		return []string{strings.Join(values, ",")}
	case "where", "and", "not":
		slices.Sort(values)
	}
	return values
}

// check returns an error if the command line is not of the search that the shards agree on.
func (r *repetition) check(shards *partial.Head) error {
	if err := r.checkPatterns(shards.Search); err != nil {
		return err
	}
	own := commandFacts(r.given, r.operands)
	matters := flagsThatMatter(shards)
	var names []string
	for _, given := range r.given.line.settings {
		if name := given.flag.name(); r.repeats(given.flag) && own.Has(name) {
			names = append(names, name)
		}
		for _, undone := range given.flag.undoes {
			if name := "--" + undone; matters[name] {
				names = append(names, name)
			}
		}
	}
	if r.ofLogs && len(r.operands) > 0 {
		names = append(names, factOperands)
	}
	if len(names) > 0 && len(shards.Command) == 0 {
		return errors.New("the shards had no command line to compare this one with; give --combine only the partial results")
	}
	if len(r.patterns) > 0 {
		typed := func(name string) bool { return r.given.line.has(strings.TrimPrefix(name, "--")) }
		names = append(names, slices.DeleteFunc(slices.Sorted(maps.Keys(matters)), typed)...)
	}
	for _, name := range names {
		if !own.Agree(shards.Command, name) {
			return otherSearch(name, own, shards.Command)
		}
	}
	return nil
}

func (r *repetition) checkPatterns(shards partial.Facts) error {
	if len(r.patterns) == 0 {
		return nil
	}
	c := &r.given.config
	patterns, err := splitPatterns(r.patterns, c.TextDecoding(), c.Matching.Multiline)
	if err != nil {
		return err
	}
	own := make(partial.Facts)
	own.SetList(partial.FactPattern, patterns.texts...)
	switch {
	case own.Agree(shards, partial.FactPattern):
		return nil
	case len(r.given.patterns) == 0:
		return fmt.Errorf("'%s' is no file, and not the pattern of the shards, which have %s", r.given.operands[0], shards.Spell(partial.FactPattern))
	}
	return otherSearch(partial.FactPattern, own, shards)
}

// flagsThatMatter returns the names of those that the shards were given, and that have changed their search.
func flagsThatMatter(shards *partial.Head) map[string]bool {
	matters := make(map[string]bool)
	for _, f := range allFlags() {
		name := f.name()
		spells := func(text string) bool { return text == "-"+string(f.short) || strings.HasPrefix(text+"=", name+"=") }
		if shards.Command.Has(name) && (shards.Search.Has(name) || slices.ContainsFunc(shards.Search[partial.FactPatternFlags], spells)) {
			matters[name] = true
		}
	}
	return matters
}

func otherSearch(name string, own, shards partial.Facts) error {
	const text = "the shards are of another search: they have %s, and this command has %s; repeat their flags as they were written, or leave them out"
	return fmt.Errorf(text, shards.Spell(name), own.Spell(name))
}
