package related

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"slices"
	"sync"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

const (
	hashSize   = 8
	offsetSize = 8

	// maxFew is the most values that are searched for as strings.
	maxFew = 1000

	// So many recent values are remembered, if they are short, so that the frequent ones are not sorted again.
	recentValues = 1 << 12
	maxRecent    = 64
)

// A Set is the values of a field, exactly and in bounded memory. Any thread may add to it until it is
// finished, and any may look values up after that.
//
// The values are sorted by their hashes into buckets, which lie end to end in a spool. A table of bits
// rules out most other values without a read.
type Set struct {
	path string
	seed maphash.Seed

	mu     sync.Mutex
	sorter *spool.Sorter
	recent [][]byte // by hash
	added  int64

	size   int64
	few    []string    // all values, unless they are more than maxFew
	values spool.Spool // each after its length
	cached []byte      // all of those, if they are few enough
	starts []int64     // of each bucket, and then the end of the last
	bits   []uint64    // two are set for each value, in one word
}

// NewSet returns an empty set for the field at a path.
func NewSet(path string) *Set {
	return &Set{path: path, seed: maphash.MakeSeed(), sorter: spool.NewSorter(budget.RelatedValues), recent: make([][]byte, recentValues)}
}

// Empty reports whether a finished set has no value.
func (s *Set) Empty() bool { return s.size == 0 }

// Close lets go of the values.
func (s *Set) Close() {
	s.sorter.Close()
	s.values.Reset()
}

func (s *Set) add(value []byte) error {
	hash := maphash.Bytes(s.seed, value)
	var key [hashSize]byte
	binary.BigEndian.PutUint64(key[:], hash)

	s.mu.Lock()
	defer s.mu.Unlock()
	recent := &s.recent[hash%recentValues]
	if bytes.Equal(*recent, value) {
		return nil
	}
	if len(value) <= maxRecent {
		*recent = append((*recent)[:0], value...)
	}
	s.added++
	return s.sorter.Add(key[:], value)
}

// finish puts the values into their buckets. Of those that follow each other with the same text it keeps one.
func (s *Set) finish() error {
	defer s.sorter.Close()
	s.recent = nil
	s.starts = make([]int64, 0, 1+min(1+s.added/2, budget.RelatedBuckets/offsetSize))
	s.bits = make([]uint64, min(1+s.added, budget.RelatedBits/8))
	buckets := cap(s.starts) - 1
	var last, record []byte
	err := s.sorter.Each(func(r spool.Record) error {
		if bytes.Equal(r.Value, last) {
			return nil
		}
		last = append(last[:0], r.Value...)
		s.note(r.Value)
		hash := binary.BigEndian.Uint64(r.Key)
		s.bits[share(hash, len(s.bits))] |= bitsOf(hash)
		s.endBuckets(share(hash, buckets))
		record = append(binary.AppendUvarint(record[:0], uint64(len(last))), last...)
		_, err := s.values.Write(record)
		return err
	})
	s.endBuckets(buckets)
	if err == nil && s.values.Len() <= budget.RelatedCached {
		s.cached = make([]byte, s.values.Len())
		_, err = s.values.ReadAt(s.cached, 0)
	}
	return err
}

func (s *Set) note(value []byte) {
	s.size++
	if s.size <= maxFew {
		s.few = append(s.few, string(value[:min(len(value), maxNeedle)]))
	} else {
		s.few = nil
	}
}

// endBuckets ends those before the one with an index.
func (s *Set) endBuckets(index int) {
	for len(s.starts) <= index {
		s.starts = append(s.starts, s.values.Len())
	}
}

// share returns which of n equal ranges of hashes has one.
func share(hash uint64, n int) int {
	index, _ := bits.Mul64(hash, uint64(n))
	return int(index)
}

func bitsOf(hash uint64) uint64 { return 1<<(hash%64) | 1<<(hash/64%64) }

// has may read a bucket into a buffer, and replace that.
func (s *Set) has(value []byte, buffer *[]byte) (bool, error) {
	hash := maphash.Bytes(s.seed, value)
	if wanted := bitsOf(hash); s.bits[share(hash, len(s.bits))]&wanted != wanted {
		return false, nil
	}
	bucket, err := s.bucket(share(hash, len(s.starts)-1), buffer)
	if err != nil {
		return false, err
	}
	for len(bucket) > 0 {
		length, skipped := binary.Uvarint(bucket)
		bucket = bucket[skipped:]
		if bytes.Equal(bucket[:length], value) {
			return true, nil
		}
		bucket = bucket[length:]
	}
	return false, nil
}

func (s *Set) bucket(index int, buffer *[]byte) ([]byte, error) {
	start, end := s.starts[index], s.starts[index+1]
	if s.cached != nil {
		return s.cached[start:end], nil
	}
	*buffer = slices.Grow((*buffer)[:0], int(end-start))[:end-start]
	_, err := s.values.ReadAt(*buffer, start)
	return *buffer, err
}
