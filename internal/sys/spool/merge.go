package spool

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"slices"
)

// prefixOf returns the first bytes of a key, which decide most comparisons.
func prefixOf(key []byte) uint64 {
	if len(key) >= 8 {
		return binary.BigEndian.Uint64(key)
	}
	var padded [8]byte
	copy(padded[:], key)
	return binary.BigEndian.Uint64(padded[:])
}

// A runReader is at one record of a run.
type runReader struct {
	Record
	prefix uint64
	index  int // among the runs

	spool          *Spool
	rest           run // that is not in the buffer
	buffer, unread []byte
}

// need has so many bytes unread, or all that are left.
func (r *runReader) need(n int) error {
	if len(r.unread) >= n || r.rest.start == r.rest.end {
		return nil
	}
	kept := copy(r.buffer, r.unread)
	r.unread = r.buffer[:min(int64(len(r.buffer)), int64(kept)+r.rest.end-r.rest.start)]
	read, err := r.spool.ReadAt(r.unread[kept:], r.rest.start)
	r.rest.start += int64(read)
	return err
}

func (r *runReader) next() (ok bool, _ error) {
	if err := r.need(2 * binary.MaxVarintLen32); err != nil || len(r.unread) == 0 {
		return false, err
	}
	keySize, first := binary.Uvarint(r.unread)
	valueSize, second := binary.Uvarint(r.unread[first:])
	r.unread = r.unread[first+second:]
	if err := r.need(int(keySize + valueSize)); err != nil {
		return false, err
	}
	r.Key = r.unread[:keySize]
	r.Value = r.unread[keySize:][:valueSize]
	r.unread = r.unread[keySize+valueSize:]
	r.prefix = prefixOf(r.Key)
	return true, nil
}

func (r *runReader) compare(other *runReader) int {
	if r.prefix != other.prefix {
		return cmp.Compare(r.prefix, other.prefix)
	}
	return cmp.Or(bytes.Compare(r.Key, other.Key), r.index-other.index)
}

// A runHeap has the run with the least record first.
type runHeap []*runReader

// sinkFirst restores the order after the first run has moved on.
func (h runHeap) sinkFirst() {
	for at, child := 0, 1; child < len(h); at, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].compare(h[child]) < 0 {
			child++
		}
		if h[at].compare(h[child]) < 0 {
			return
		}
		h[at], h[child] = h[child], h[at]
	}
}

func mergeRuns(spool *Spool, runs []run, f func(Record) error) error {
	var readers runHeap
	for i, run := range runs {
		size := min(int64(max(runBuffer, run.largest)), run.end-run.start)
		r := &runReader{index: i, spool: spool, rest: run, buffer: make([]byte, size)}
		if _, err := r.next(); err != nil { // no run is empty
			return err
		}
		readers = append(readers, r)
	}
	slices.SortFunc(readers, (*runReader).compare)
	for len(readers) > 0 {
		if err := f(readers[0].Record); err != nil {
			return err
		}
		switch ok, err := readers[0].next(); {
		case err != nil:
			return err
		case !ok:
			readers[0] = readers[len(readers)-1]
			readers = readers[:len(readers)-1]
		}
		readers.sinkFirst()
	}
	return nil
}
