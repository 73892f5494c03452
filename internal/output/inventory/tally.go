package inventory

import (
	"encoding/binary"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

const (
	// maxExample is how much of a value is kept. A longer one ends with cutMark.
	maxExample = 200
	cutMark    = "..."

	tallySize = 160 // in a table, beside its path and its example
)

// A tally is what is known of the values at one path.
type tally struct {
	count   int64
	types   Types
	example []byte // the first value that says something, or else the first
	telling bool   // whether it does

	lastEntry int64 // that has been counted
}

// add takes in the tally of later entries.
func (t *tally) add(later *tally) {
	if t.count == 0 || later.telling && !t.telling {
		t.example = append(t.example[:0], later.example...)
		t.telling = later.telling
	}
	t.count += later.count
	t.types |= later.types
}

// addValue takes one of the entry with a number, from 1 on. It may use a buffer, and replace it.
func (t *tally) addValue(v *fields.Value, entry int64, buffer *[]byte) {
	kind := typeOf(v)
	t.types |= kind
	if !t.telling {
		t.telling = kind != aNull && isTelling(v.Raw())
		if t.telling || t.count == 0 {
			t.example = appendExample(t.example[:0], v.Start(buffer, maxExample+1))
		}
	}
	if t.lastEntry != entry {
		t.lastEntry = entry
		t.count++
	}
}

func isTelling(raw []byte) bool {
	switch string(raw) {
	case "", "-", "[]", "{}":
		return false
	}
	return true
}

func appendExample(example, text []byte) []byte {
	if len(text) <= maxExample {
		return append(example, text...)
	}
	end := maxExample
	for end > maxExample-utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end--
	}
	return append(append(example, text[:end]...), cutMark...)
}

func (t *tally) append(record []byte) []byte {
	var telling byte
	if t.telling {
		telling = 1
	}
	return append(append(binary.AppendVarint(record, t.count), byte(t.types), telling), t.example...)
}

// readTally returns one whose example is a part of the record.
func readTally(record []byte) tally {
	count, size := binary.Varint(record)
	return tally{count: count, types: Types(record[size]), telling: record[size+1] == 1, example: record[size+2:]}
}

// tallies has one for each of some paths. The zero value is empty.
type tallies struct {
	byPath map[string]*tally
	size   int // in bytes, if each example is as long as it may be
}

// of adds one if the path has none.
func (ts *tallies) of(path []byte) *tally {
	if t := ts.byPath[string(path)]; t != nil {
		return t
	}
	if ts.byPath == nil {
		ts.byPath = make(map[string]*tally)
	}
	t := new(tally)
	ts.byPath[string(path)] = t
	ts.size += tallySize + len(path) + maxExample
	return t
}

// Clear implements [spool.Table].
func (ts *tallies) Clear() { *ts = tallies{} }

// CopyTo implements [spool.Table].
func (ts *tallies) CopyTo(to *spool.Sorter) error {
	var key, record []byte
	for path, t := range ts.byPath {
		key = append(key[:0], path...)
		record = t.append(record[:0])
		if err := to.Add(key, record); err != nil {
			return err
		}
	}
	return nil
}
