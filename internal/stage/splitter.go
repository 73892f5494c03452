package stage

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/sys/vector"
)

// A splitter finds the edges of units among whole lines that are in memory. The
// format of the timestamps must have been learnt.
type splitter struct {
	terminator byte
	records    bool
	matchers   *matchers
	gaveUp     bool // whether the pattern for the start of a record was given up on
}

func newSplitter(spec *spec, m *matchers) splitter {
	return splitter{terminator: spec.terminator, records: spec.query.Records, matchers: m}
}

// startsRecord is for the line text[start:end], with its terminator. The line above must be
// in text.
func (s *splitter) startsRecord(text []byte, start, end int) bool {
	line := text[start:end]
	if s.matchers.recordStart == nil {
		role := s.roleOf(line)
		var above stamp.Role
		if role.DependsOnAbove() {
			above = s.roleOf(text[vector.LastIndexByte(text[:start-1], s.terminator)+1 : start])
		}
		return role.Starts(above)
	}
	starts, err := anyLineMatches(s.matchers.recordStart, line)
	s.gaveUp = s.gaveUp || err != nil
	return starts
}

func (s *splitter) roleOf(line []byte) stamp.Role {
	return s.matchers.timestamps.Look(line[:len(line)-1]).Role
}

// lineEnd returns the index of the terminator of the line that has text[i].
func (s *splitter) lineEnd(text []byte, i int) int {
	return i + bytes.IndexByte(text[i:], s.terminator)
}

// unitStart returns the start of the unit that has the line whose terminator is at the
// index end. A unit is known to start at from.
func (s *splitter) unitStart(text []byte, from, end int) int {
	for {
		start := from + vector.LastIndexByte(text[from:end], s.terminator) + 1
		if !s.records || start == from || s.startsRecord(text, start, end+1) {
			return start
		}
		end = start - 1
	}
}

// unitEnd returns the index after that unit. A unit is known to end where text does.
func (s *splitter) unitEnd(text []byte, end int) int {
	if !s.records {
		return end + 1
	}
	return s.firstStart(text, end+1)
}

// firstSureStart is firstStart where the line above from is not known.
func (s *splitter) firstSureStart(text []byte, from int) int {
	if from < len(text) && s.matchers.recordStart == nil {
		if next := s.lineEnd(text, from) + 1; s.roleOf(text[from:next]).DependsOnAbove() {
			from = next
		}
	}
	return s.firstStart(text, from)
}

// firstStart returns the start of the first record among the lines from the index from
// on, or len(text).
func (s *splitter) firstStart(text []byte, from int) int {
	for from < len(text) {
		next := s.lineEnd(text, from) + 1
		if s.startsRecord(text, from, next) {
			break
		}
		from = next
	}
	return from
}
