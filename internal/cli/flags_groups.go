package cli

import (
	"cmp"
	"errors"
	"strings"

	"github.com/sgrep/sgrep/internal/calc"
	"github.com/sgrep/sgrep/internal/output/totals"
	"github.com/sgrep/sgrep/search"
)

// groupOptions are the settings of the reports that add up by group.
type groupOptions struct {
	by       []string
	terms    []calc.Term
	newSince *string
}

func (g *groupOptions) given() bool { return g.by != nil || g.terms != nil }

func (g *groupOptions) check() error { return totals.Groups{By: g.by, Terms: g.terms}.Check() }

func groupFlags() []flag {
	return []flag{
		{
			long: "group-by", own: true, generation: 3, arg: "PATHS",
			help: "print a row for each value of these fields, such as method,http.path",
			apply: checked("group-by", func(s *settings, list string) error {
				for path := range strings.SplitSeq(list, ",") {
					s.groups.by = append(s.groups.by, strings.TrimSpace(path))
				}
				return s.groups.check()
			}),
		},
		{
			long: "calc", own: true, generation: 3, arg: "TERMS",
			help: "work out numbers, such as 'count,p99(ms),sum(bytes),share(status>=500)'",
			apply: checked("calc", func(s *settings, list string) error {
				terms, err := calc.Parse(list)
				s.groups.terms = append(s.groups.terms, terms...)
				return cmp.Or(err, s.groups.check())
			}),
		},
		{
			long: "new-since", own: true, generation: 3, arg: "TIME",
			help:  "keep the templates, groups or --top values first seen from TIME on",
			apply: with(func(s *settings, text string) { s.groups.newSince = &text }),
		},
	}
}

// resolveGroups returns the terms with their patterns, which are compiled much like the main one.
func resolveGroups(s *settings, main search.Options) ([]calc.Term, error) {
	if s.groups.newSince != nil && !s.entries.templates && s.groups.by == nil && !s.asksTop() {
		return nil, errors.New("--new-since keeps the new rows of --templates, --group-by or --top, so give one of those; --since selects lines")
	}
	terms, err := calc.Compile(s.groups.terms, main)
	return terms, blamePattern("calc", err)
}
