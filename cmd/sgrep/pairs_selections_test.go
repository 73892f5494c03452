//go:build unix

package main

import (
	"regexp"
	"strings"
	"time"
)

// A selector is some flags that select, and what they mean.
type selector struct {
	flags []string
	mean  meaning
}

type meaning func(*naiveSearch)

var pairUnits = []selector{
	{nil, all()},
	{[]string{"--record"}, recordsFrom(`^\{`)},
	{[]string{"--record=frame [15]"}, recordsFrom("frame [15]")},
}

var pairPatterns = []selector{
	{[]string{"-e77"}, matching("77")},
	{[]string{"-E", "-e7[0-3]+"}, matching("7[0-3]+")},
	// This has no string that a prefilter could look for.
	{[]string{"-E", `-e[ "][[:digit:]]{3}"?}?$`}, matching(`[ "][[:digit:]]{3}"?}?$`)},
	// These two match the line "?", so --where brings a prefilter of its own.
	{[]string{"--regexp="}, matching("^")},
	{[]string{"-E", "-e[?]|bob"}, matching("[?]|bob")},
	{[]string{"-iw", "-ezoé", "-e77"}, matching(`(?i)zoé|\b77\b`)},
	{[]string{"-P", `-e(7)\1(?!x)`}, matching("77")},
	{[]string{"--ignore-accents", "-ecafe"}, matching("café")},
	{[]string{"--fuzzy", "-ereqest 7"}, matching("request 7")}, // nothing else in the logs is within one edit
	{[]string{"--multiline", "-E", `-e7"?}?\n.at frame [17]`}, all(matching(`7"?}?\n.at frame [17]`), func(s *naiveSearch) { s.multiline = true })},
}

var pairFilters = []selector{
	{nil, all()},
	{[]string{"-v"}, inverted},
	{[]string{"-m5"}, func(s *naiveSearch) { s.first = 5 }},
	{[]string{"--last=4"}, func(s *naiveSearch) { s.last = 4 }},
	{[]string{"--and=5", "--not=39"}, all(holding("5"), lacking("39"))},
	{[]string{"--where=level=error"}, where(isError)},
	{[]string{"--where=http.status>=500", "--where=msg~^(why|req|caf)"}, where(func(fields map[string]string) bool {
		return fields["http.status"] >= "500" && startsWith([]string{"why", "req", "caf"})(fields["msg"])
	})},
	{[]string{"--related=msg", "--where=user=bob", "-m9"}, all(relatedBy("msg"), where(isOfBob), func(s *naiveSearch) { s.first = 9 })},
	{[]string{"--level=error"}, passing(func(u naiveUnit) bool { return u.lines[0].level == "error" })},
	{[]string{"--since=2026-03-01T02:00Z", "--until=2026-03-01T08:00Z"}, between(2, 8)},
	{[]string{"--sorted", "--since=2026-03-01T03:00Z", "--last=1500"}, all(between(3, 24), func(s *naiveSearch) { s.last = 1500 })},
	{[]string{"--time-field=begun", "--until=2026-03-01T05:00Z", "-m2000"}, all(between(-24, 5), func(s *naiveSearch) {
		s.timeField = "begun"
		s.first = 2000
	})},
	{[]string{"-v", "--where=level=error", "--not=404", "--since=2026-03-01T01:00Z"}, all(inverted, where(isError), lacking("404"), between(1, 24))},
}

func all(meanings ...meaning) meaning {
	return func(s *naiveSearch) {
		for _, mean := range meanings {
			mean(s)
		}
	}
}

func recordsFrom(expr string) meaning {
	start := regexp.MustCompile(expr)
	return func(s *naiveSearch) { s.recordStart = start }
}

func matching(expr string) meaning {
	pattern := regexp.MustCompile(expr)
	return func(s *naiveSearch) { s.pattern = pattern }
}

func inverted(s *naiveSearch) { s.invert = true }

// passing is the meaning of a filter that decides about each unit by itself.
func passing(test func(naiveUnit) bool) meaning {
	return func(s *naiveSearch) { s.tests = append(s.tests, test) }
}

func (u naiveUnit) holds(text string) bool {
	return u.hasLine(func(line naiveLine) bool { return strings.Contains(line.text, text) })
}

func holding(text string) meaning { return passing(func(u naiveUnit) bool { return u.holds(text) }) }

func lacking(text string) meaning { return passing(func(u naiveUnit) bool { return !u.holds(text) }) }

// where needs one line of a unit to meet the whole condition.
func where(condition func(fields map[string]string) bool) meaning {
	return passing(func(u naiveUnit) bool {
		return u.hasLine(func(line naiveLine) bool { return condition(line.fields) })
	})
}

func isError(fields map[string]string) bool { return fields["level"] == "error" }

// between takes hours of the logs' day.
func between(since, until int) meaning {
	start := time.Date(2026, 3, 1, since, 0, 0, 0, time.UTC)
	end := time.Date(2026, 3, 1, until, 0, 0, 0, time.UTC)
	return passing(func(u naiveUnit) bool { return !u.time.Before(start) && u.time.Before(end) })
}
