package units

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/record"
	"github.com/sgrep/sgrep/internal/stage/blocks"
	"github.com/sgrep/sgrep/internal/sys/vector"
)

// A splitter finds the edges of units among whole lines that are in memory. The
// format of the timestamps must have been learnt.
type splitter struct {
	terminator byte
	records    bool
	boundary   boundary
	gaveUp     bool // whether the pattern for the start of a record was given up on
}

// startsRecord is for the line text[start:end], with its terminator. The line above must be
// in text.
func (s *splitter) startsRecord(text []byte, start, end int) bool {
	role, err := s.boundary.of(text[start:end])
	s.gaveUp = s.gaveUp || err != nil
	var above record.Role
	if role.DependsOnAbove() {
		above, _ = s.boundary.of(text[vector.LastIndexByte(text[:start-1], s.terminator)+1 : start])
	}
	return role.Starts(above)
}

// lineEnd returns the index of the terminator of the line that has text[i].
func (s *splitter) lineEnd(text []byte, i int) int {
	return i + bytes.IndexByte(text[i:], s.terminator)
}

// UnitStart implements [selector.Edges].
func (s *splitter) UnitStart(text []byte, from, end int) int {
	for {
		start := from + vector.LastIndexByte(text[from:end], s.terminator) + 1
		if !s.records || start == from || s.startsRecord(text, start, end+1) {
			return start
		}
		end = start - 1
	}
}

// UnitAt implements [selector.Edges].
func (s *splitter) UnitAt(text []byte, start int) (end, lines int) {
	end = s.unitEnd(text, s.lineEnd(text, start))
	return end, s.linesIn(text[start:end])
}

func (s *splitter) linesIn(unit []byte) int {
	if !s.records {
		return 1
	}
	return blocks.CountLines(unit, s.terminator)
}

// unitEnd returns the index after the unit that has the line whose terminator is at end.
// A unit is known to end where text does.
func (s *splitter) unitEnd(text []byte, end int) int {
	if !s.records {
		return end + 1
	}
	return s.firstStart(text, end+1)
}

// firstSureStart is firstStart where the line above from is not known.
func (s *splitter) firstSureStart(text []byte, from int) int {
	if from < len(text) {
		next := s.lineEnd(text, from) + 1
		if role, _ := s.boundary.of(text[from:next]); role.DependsOnAbove() {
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
