package stream

import (
	"bytes"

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

// startsRecord takes a line with its terminator.
func (s *splitter) startsRecord(line []byte) bool {
	if s.matchers.recordStart == nil {
		_, stamped, _ := s.matchers.timestamps.Read(line[:len(line)-1]) // only learning can fail
		return stamped
	}
	starts, err := anyLineMatches(s.matchers.recordStart, line)
	s.gaveUp = s.gaveUp || err != nil
	return starts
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
		if !s.records || start == from || s.startsRecord(text[start:end+1]) {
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

// firstStart returns the start of the first record among the lines from the index from
// on, or len(text).
func (s *splitter) firstStart(text []byte, from int) int {
	for from < len(text) {
		next := s.lineEnd(text, from) + 1
		if s.startsRecord(text[from:next]) {
			break
		}
		from = next
	}
	return from
}
