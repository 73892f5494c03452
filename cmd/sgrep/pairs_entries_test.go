//go:build unix

package main

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// This file says what --related, --largest and --templates mean, for the tables of pairs.

func relatedBy(path string) meaning { return func(s *naiveSearch) { s.related = path } }

func isOfBob(fields map[string]string) bool { return fields["user"] == "bob" }

// relatedTo returns all units of a log, of which those are selected that share a value with the given ones.
func (s naiveSearch) relatedTo(selected []naiveUnit, log *naiveLog) []naiveUnit {
	values := map[string]bool{}
	for _, u := range selected {
		for _, line := range u.lines {
			values[line.fields[s.related]] = line.fields != nil
		}
	}
	plain := naiveSearch{recordStart: s.recordStart, pattern: s.pattern, timeField: s.timeField}
	units := plain.units(log)
	for i, u := range units {
		units[i].selected = u.hasLine(func(line naiveLine) bool { return values[line.fields[s.related]] })
		if s.hidesMatches {
			units[i].matches = nil
		}
	}
	return units
}

func hasStatus(fields map[string]string) bool { return fields["http.status"] != "" }

// largestStatuses numbers the lines. A unit has the status of its first line that has one.
func largestStatuses(n int) printer {
	statusOf := func(u naiveUnit) string {
		return u.lines[slices.IndexFunc(u.lines, func(line naiveLine) bool { return hasStatus(line.fields) })].fields["http.status"]
	}
	return func(units []naiveUnit) string {
		units = selectedOf(units)
		slices.SortStableFunc(units, func(a, b naiveUnit) int { return cmp.Compare(statusOf(b), statusOf(a)) })
		return numberedLines.print(units[:min(n, len(units))])
	}
}

// templatesByDigits is enough for logs whose messages differ only in their numbers. It leaves out the long line.
func templatesByDigits(units []naiveUnit) (out string) {
	digits := regexp.MustCompile(`\d+`)
	counts, first := map[string]int{}, map[string]naiveLine{}
	for _, u := range slices.Backward(selectedOf(units)) {
		if line := u.lines[0]; !strings.Contains(line.text, "long line") {
			words := strings.Fields(digits.ReplaceAllString(cmp.Or(line.fields["msg"], line.text), "<*>"))
			counts[strings.Join(words, " ")]++
			first[strings.Join(words, " ")] = line
		}
	}
	for _, template := range slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) }) {
		out += fmt.Sprintf("%d\t%s\t%d:%s\n", counts[template], template, first[template].number, first[template].text)
	}
	return out
}
