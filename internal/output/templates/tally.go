package templates

import (
	"encoding/binary"
	"strconv"
)

// A tally is what is known of the entries that have one form or one template.
type tally struct {
	count int64
	old   bool // whether one of them is before the time from which templates are new

	// The place of their example. Examples are stored in the order of the output, so the first has the least offset.
	offset int64
	size   int
}

// add takes in the tally of other entries. The order does not matter.
func (t *tally) add(other tally) {
	if t.count == 0 || other.offset < t.offset {
		t.offset = other.offset
		t.size = other.size
	}
	t.count += other.count
	t.old = t.old || other.old
}

func (t *tally) append(record []byte) []byte {
	record = binary.AppendVarint(record, t.count)
	record = binary.AppendVarint(record, t.offset)
	record = binary.AppendVarint(record, int64(t.size))
	if t.old {
		record = append(record, 1)
	}
	return record
}

func readTally(record []byte) tally {
	count, record := cutNumber(record)
	offset, record := cutNumber(record)
	size, record := cutNumber(record)
	return tally{count: count, offset: offset, size: int(size), old: len(record) > 0}
}

func cutNumber(record []byte) (n int64, rest []byte) {
	n, size := binary.Varint(record)
	return n, record[size:]
}

// An Example is a line, and where it is.
type Example struct {
	Input  []byte // empty unless names are printed
	Number int64  // zero unless numbers are
	Line   []byte
}

func (e *Example) append(record []byte) []byte {
	record = binary.AppendVarint(record, e.Number)
	record = binary.AppendVarint(record, int64(len(e.Input)))
	return append(append(record, e.Input...), e.Line...)
}

func readExample(record []byte) Example {
	number, record := cutNumber(record)
	size, record := cutNumber(record)
	return Example{Input: record[:size], Number: number, Line: record[size:]}
}

// appendPrefix appends what grep prints before the line.
func (e *Example) appendPrefix(text []byte) []byte {
	if len(e.Input) > 0 {
		text = append(append(text, e.Input...), ':')
	}
	if e.Number > 0 {
		text = append(strconv.AppendInt(text, e.Number, 10), ':')
	}
	return text
}
