package spool

import (
	"bufio"
	"bytes"
	"cmp"
	"container/heap"
	"encoding/binary"
	"errors"
	"io"
)

// A merge reads at most maxRuns at once, each through a buffer of runBuffer. It also holds a
// record of each, so it takes fewer runs if theirs are large.
const (
	maxRuns   = 256
	runBuffer = 16 << 10
)

// A run is sorted records in a spool. Each is the two sizes, the key and the value.
type run struct {
	start, end int64
	largest    int // record
}

type runWriter struct {
	spool   *Spool
	start   int64
	largest int
	buffer  []byte
}

func (w *runWriter) write(r Record) error {
	w.buffer = binary.AppendUvarint(w.buffer[:0], uint64(len(r.Key)))
	w.buffer = binary.AppendUvarint(w.buffer, uint64(len(r.Value)))
	w.largest = max(w.largest, len(r.Key)+len(r.Value))
	for _, part := range [...][]byte{w.buffer, r.Key, r.Value} {
		if _, err := w.spool.Write(part); err != nil {
			return err
		}
	}
	return nil
}

func (w *runWriter) run() run { return run{start: w.start, end: w.spool.Len(), largest: w.largest} }

// mergeable returns how many of the first runs can be merged at once: at least two.
func (s *Sorter) mergeable(runs []run) (n int) {
	for memory := 0; n < min(len(runs), maxRuns) && (n < 2 || memory < s.limit); n++ {
		memory += runBuffer + runs[n].largest
	}
	return n
}

// reduceRuns merges neighbours until all that are left can be merged at once.
func (s *Sorter) reduceRuns() error {
	for s.mergeable(s.runs) < len(s.runs) {
		var merged []run
		for runs := s.runs; len(runs) > 0; runs = runs[s.mergeable(runs):] {
			w := runWriter{spool: &s.spool, start: s.spool.Len()}
			if err := mergeRuns(&s.spool, runs[:s.mergeable(runs)], w.write); err != nil {
				return err
			}
			merged = append(merged, w.run())
		}
		s.runs = merged
	}
	return nil
}

type runReader struct {
	index  int // among the runs
	source *bufio.Reader
	buffer []byte
	Record
}

// next returns io.EOF after the last record.
func (r *runReader) next() error {
	keySize, err := binary.ReadUvarint(r.source)
	if err != nil {
		return err
	}
	valueSize, err := binary.ReadUvarint(r.source)
	if err != nil {
		return err
	}
	r.buffer = r.buffer[:keySize+valueSize]
	r.Record = Record{Key: r.buffer[:keySize], Value: r.buffer[keySize:]}
	_, err = io.ReadFull(r.source, r.buffer)
	return err
}

// runHeap has the run with the least record first.
type runHeap []*runReader

func (h runHeap) Len() int { return len(h) }
func (h runHeap) Less(i, j int) bool {
	return cmp.Or(bytes.Compare(h[i].Key, h[j].Key), h[i].index-h[j].index) < 0
}
func (h runHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *runHeap) Push(r any)   { *h = append(*h, r.(*runReader)) }
func (h *runHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

func mergeRuns(spool *Spool, runs []run, f func(Record) error) error {
	var readers runHeap
	for i, run := range runs {
		source := bufio.NewReaderSize(io.NewSectionReader(spool, run.start, run.end-run.start), runBuffer)
		r := &runReader{index: i, source: source, buffer: make([]byte, run.largest)}
		switch err := r.next(); {
		case err == nil:
			heap.Push(&readers, r)
		case !errors.Is(err, io.EOF):
			return err
		}
	}
	for len(readers) > 0 {
		if err := f(readers[0].Record); err != nil {
			return err
		}
		switch err := readers[0].next(); {
		case err == nil:
			heap.Fix(&readers, 0)
		case errors.Is(err, io.EOF):
			heap.Pop(&readers)
		default:
			return err
		}
	}
	return nil
}
