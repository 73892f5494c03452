package spool

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

// A Record is a key, by whose bytes it is sorted, and a value.
type Record struct{ Key, Value []byte }

// entrySize is what a record in memory takes beside its bytes.
const entrySize = 24

// An entry is a record in memory.
type entry struct {
	prefix             uint64 // of its key
	offset             int32
	keySize, valueSize int32
}

// A Sorter sorts any number of records. Those with equal keys keep their order. When its
// memory is full, it sorts what it has into a run, and puts that in a spool.
type Sorter struct {
	limit   int // of memory
	data    []byte
	entries []entry
	runs    Runs
}

// NewSorter returns a sorter that takes about so much memory, and more for a record that is larger.
func NewSorter(memory int) *Sorter { return &Sorter{limit: memory, runs: Runs{limit: memory}} }

// Add copies a record.
func (s *Sorter) Add(key, value []byte) error {
	if len(s.entries) > 0 && len(s.data)+len(key)+len(value)+entrySize*(len(s.entries)+1) > s.limit {
		if err := s.spill(); err != nil {
			return err
		}
	}
	s.entries = append(s.roomForEntry(), entry{prefixOf(key), int32(len(s.data)), int32(len(key)), int32(len(value))})
	s.data = append(longbuf.Grow(s.data, len(key)+len(value)), key...)
	s.data = append(s.data, value...)
	return nil
}

// roomForEntry doubles the entries if they are full. In the smaller steps of append, more would lie around as garbage.
func (s *Sorter) roomForEntry() []entry {
	if len(s.entries) < cap(s.entries) {
		return s.entries
	}
	return append(make([]entry, 0, max(min(2*len(s.entries), s.limit/entrySize), 1<<10)), s.entries...)
}

func (s *Sorter) record(e entry) Record {
	end := e.offset + e.keySize
	return Record{Key: s.data[e.offset:end], Value: s.data[end : end+e.valueSize]}
}

func (s *Sorter) sort() {
	slices.SortFunc(s.entries, func(a, b entry) int {
		if a.prefix != b.prefix {
			return cmp.Compare(a.prefix, b.prefix)
		}
		return cmp.Or(bytes.Compare(s.record(a).Key, s.record(b).Key), cmp.Compare(a.offset, b.offset))
	})
}

// eachInMemory is the [Records] that have not been spilled.
func (s *Sorter) eachInMemory(f func(Record) error) error {
	s.sort()
	for _, e := range s.entries {
		if err := f(s.record(e)); err != nil {
			return err
		}
	}
	return nil
}

func (s *Sorter) spill() error {
	err := s.runs.Add(s.eachInMemory)
	s.data = s.data[:0]
	s.entries = s.entries[:0]
	return err
}

// Each calls f with the records in order, until it returns an error. The sorter keeps them.
func (s *Sorter) Each(f func(Record) error) error {
	if s.runs.Len() == 0 {
		return s.eachInMemory(f)
	}
	if err := s.spill(); err != nil {
		return err
	}
	s.data = longbuf.Free(s.data) // the merge needs the memory
	s.entries = nil
	return s.runs.Each(f)
}

// TakeUpTo is Each for the records whose keys are at most last, which the sorter then forgets.
// If it has spilled, it gives them all.
func (s *Sorter) TakeUpTo(last []byte, f func(Record) error) error {
	kept := NewSorter(s.limit)
	spilled := s.runs.Len() > 0
	err := s.Each(func(r Record) error {
		if spilled || bytes.Compare(r.Key, last) <= 0 {
			return f(r)
		}
		return kept.Add(r.Key, r.Value)
	})
	s.Close()
	*s = *kept
	return err
}

// Close lets go of the records.
func (s *Sorter) Close() {
	s.runs.Close()
	s.data = longbuf.Free(s.data)
	s.entries = nil
}
