//go:build unix

package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

// This file says what a search selects, in the plainest way and with the whole log at hand.

// A naiveLog is a text, and its lines.
type naiveLog struct {
	text    string
	lines   []naiveLine
	matches sync.Map // a search of the log is slow, so each is done once
}

type naiveLine struct {
	number, offset int
	text           string            // without its newline
	fields         map[string]string // by their paths
	level          string            // its own, or that of the line above
}

func (l naiveLine) end() int { return l.offset + len(l.text) }

func newNaiveLog(text string) *naiveLog {
	log := &naiveLog{text: text}
	offset, level := 0, ""
	for text := range strings.Lines(text) {
		line := naiveLine{number: len(log.lines) + 1, offset: offset, text: strings.TrimSuffix(text, "\n")}
		var object map[string]any
		if json.Unmarshal([]byte(text), &object) == nil {
			line.fields = map[string]string{}
			addFields(line.fields, "", object)
		}
		level = cmp.Or(line.fields["level"], levelOfStatus[line.fields["http.status"]], level)
		line.level = level
		log.lines = append(log.lines, line)
		offset += len(text)
	}
	return log
}

var levelOfStatus = map[string]string{"200": "info", "404": "warn", "500": "error", "503": "error"}

func addFields(fields map[string]string, prefix string, object map[string]any) {
	for name, value := range object {
		if inner, ok := value.(map[string]any); ok {
			addFields(fields, prefix+name+".", inner)
		} else {
			fields[prefix+name] = fmt.Sprint(value)
		}
	}
}

// A span is the offsets in the log at which a match starts and ends.
type span struct{ start, end int }

// A naiveUnit is a line, a record, or the lines that matches join.
type naiveUnit struct {
	lines    []naiveLine
	matches  []span
	time     time.Time
	selected bool
}

func (u naiveUnit) hasLine(test func(naiveLine) bool) bool { return slices.ContainsFunc(u.lines, test) }

// spansIn returns the parts of the unit's matches that lie in a line and are not empty, from the line's start.
func (u naiveUnit) spansIn(line naiveLine) (spans []span) {
	for _, match := range u.matches {
		part := span{max(match.start, line.offset) - line.offset, min(match.end, line.end()) - line.offset}
		if part.start < part.end {
			spans = append(spans, part)
		}
	}
	return spans
}

// A naiveSearch is what the flags that select mean.
type naiveSearch struct {
	recordStart *regexp.Regexp // nil if there are no records
	pattern     *regexp.Regexp
	multiline   bool
	invert      bool
	timeField   string
	tests       []func(naiveUnit) bool
	first, last int // how many to keep of those that pass, or 0 for all

	related      string // the field that widens the selection, if any
	hidesMatches bool   // whether the related units then show none
}

// units returns all the units of a log, whether they are selected or not.
func (s naiveSearch) units(log *naiveLog) []naiveUnit {
	key := fmt.Sprint(s.recordStart, s.pattern, s.multiline, s.timeField)
	matched, _ := log.matches.LoadOrStore(key, sync.OnceValue(func() []naiveUnit { return s.match(log) }))
	units := slices.Clone(matched.(func() []naiveUnit)())

	var passed []*naiveUnit
	for i, u := range units {
		fails := func(test func(naiveUnit) bool) bool { return !test(u) }
		if (len(u.matches) > 0) != s.invert && !slices.ContainsFunc(s.tests, fails) {
			passed = append(passed, &units[i])
		}
	}
	if s.first > 0 {
		passed = passed[:min(s.first, len(passed))]
	}
	if s.last > 0 {
		passed = passed[max(len(passed)-s.last, 0):]
	}
	for _, u := range passed {
		u.selected = true
	}
	if s.related != "" {
		return s.relatedTo(selectedOf(units), log)
	}
	return units
}

// match cuts a log into units, and gives them their times and matches.
func (s naiveSearch) match(log *naiveLog) (units []naiveUnit) {
	var now time.Time
	for i, line := range log.lines {
		if stamp, err := time.Parse(time.RFC3339, line.fields[s.timeField]); err == nil {
			now = stamp
		}
		if i == 0 || s.recordStart == nil || s.recordStart.MatchString(line.text) {
			units = append(units, naiveUnit{time: now})
		}
		u := &units[len(units)-1]
		u.lines = append(u.lines, line)
		if !s.multiline {
			u.matches = append(u.matches, s.find(line.text, line.offset)...)
		}
	}
	switch {
	case s.multiline && s.recordStart == nil:
		return joinLines(units, s.find(log.text, 0))
	case s.multiline:
		for i, u := range units {
			start := u.lines[0].offset
			units[i].matches = s.find(log.text[start:u.lines[len(u.lines)-1].end()], start)
		}
	}
	return units
}

func (s naiveSearch) find(text string, offset int) (spans []span) {
	for _, match := range s.pattern.FindAllStringIndex(text, -1) {
		spans = append(spans, span{offset + match[0], offset + match[1]})
	}
	return spans
}

// joinLines makes one unit of the lines that a match, or a chain of matches, touches.
func joinLines(lines []naiveUnit, matches []span) (units []naiveUnit) {
	reached := 0
	for _, next := range lines {
		line := next.lines[0]
		if line.offset < reached {
			units[len(units)-1].lines = append(units[len(units)-1].lines, line)
		} else {
			units = append(units, next)
		}
		u := &units[len(units)-1]
		for len(matches) > 0 && matches[0].start <= line.end() {
			u.matches = append(u.matches, matches[0])
			reached = matches[0].end
			matches = matches[1:]
		}
	}
	return units
}

func selectedOf(units []naiveUnit) []naiveUnit {
	return slices.DeleteFunc(slices.Clone(units), func(u naiveUnit) bool { return !u.selected })
}
