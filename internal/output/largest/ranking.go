package largest

import (
	"bytes"
	"encoding/binary"
	"errors"
	"sync/atomic"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/decimal"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

const (
	maxPiece = 64 << 10 // of an entry's output, in one record

	// The entries that are not among the largest are dropped when they are as many as those, and at least so many.
	leastDropped = 1 << 9
)

var errEnough = errors.New("no more entries are wanted")

// A ranking holds the output of the largest entries so far, in bounded memory. It needs the console's lock.
//
// It is the partial result: to merge that of a later part of the input, add its entries in their order.
type ranking struct {
	rows     int64
	held     int64                          // entries
	serial   uint64                         // of the last entry
	sorter   *spool.Sorter                  // of pieces of output, by their entry's key
	toExceed atomic.Pointer[decimal.Number] // nil until there are enough entries
}

// An entry is one whose output is being added.
type entry struct {
	passed bool
	key    []byte      // its value inverted, its serial number, and its value; empty until that is known
	early  spool.Spool // its output until then
}

func newRanking(rows int64) *ranking {
	return &ranking{rows: rows, sorter: spool.NewSorter(budget.Largest)}
}

// admits reports whether an entry that comes after all so far may be among the largest. It needs no lock.
func (r *ranking) admits(value decimal.Number) bool {
	bound := r.toExceed.Load()
	return bound == nil || value.Compare(*bound) > 0
}

// add takes a batch, whose start belongs to an entry under way.
func (r *ranking) add(e *entry, b batch) error {
	at := 0
	for _, m := range b.marks {
		if err := r.addOutput(e, b.text[at:m.at]); err != nil {
			return err
		}
		at = m.at
		if m.event != hasValue {
			e.passed = m.event == isPassed
			e.key = e.key[:0]
			e.early.Reset()
		} else if err := r.rank(e, m.value); err != nil {
			return err
		}
	}
	return r.addOutput(e, b.text[at:])
}

// rank gives an entry its value, unless it has one.
func (r *ranking) rank(e *entry, value decimal.Number) error {
	if e.passed || len(e.key) > 0 {
		return nil
	}
	if r.held-r.rows >= max(r.rows, leastDropped) {
		if err := r.dropSmallest(); err != nil {
			return err
		}
	}
	e.passed = !r.admits(value)
	if e.passed {
		return nil
	}
	r.held++
	r.serial++
	e.key = appendKey(e.key, value, r.serial)

	defer e.early.Reset()
	piece := make([]byte, min(e.early.Len(), maxPiece))
	for at := int64(0); at < e.early.Len(); at += maxPiece {
		piece = piece[:min(e.early.Len()-at, maxPiece)]
		if _, err := e.early.ReadAt(piece, at); err != nil {
			return err
		}
		if err := r.sorter.Add(e.key, piece); err != nil {
			return err
		}
	}
	return r.sorter.Add(e.key, nil) // so that it counts although nothing of it is printed
}

func (r *ranking) addOutput(e *entry, text []byte) (err error) {
	if !e.passed && len(e.key) == 0 {
		_, err = e.early.Write(text)
		return err
	}
	for !e.passed && len(text) > 0 && err == nil {
		size := min(len(text), maxPiece)
		err = r.sorter.Add(e.key, text[:size])
		text = text[size:]
	}
	return err
}

// appendKey makes bytes that sort by falling value and then by serial number. They end with the value and its size.
func appendKey(key []byte, value decimal.Number, serial uint64) []byte {
	key = value.AppendKey(key)
	decimal.Invert(key)
	key = binary.BigEndian.AppendUint64(key, serial)
	start := len(key)
	key = value.Encode(key)
	return binary.BigEndian.AppendUint32(key, uint32(len(key)-start))
}

func valueOfKey(key []byte) decimal.Number {
	end := len(key) - 4
	value, _ := decimal.Decode(key[end-int(binary.BigEndian.Uint32(key[end:])) : end])
	return value
}

func (r *ranking) dropSmallest() error {
	kept := spool.NewSorter(budget.Largest)
	var last []byte
	err := r.each(func(key, text []byte) error {
		last = append(last[:0], key...)
		return kept.Add(key, text)
	})
	r.sorter.Close()
	r.sorter = kept
	r.held = r.rows
	if err == nil {
		r.toExceed.Store(new(valueOfKey(last)))
	}
	return err
}

// each yields the pieces of the largest entries, in order.
func (r *ranking) each(yield func(key, text []byte) error) error {
	var key []byte
	left := r.rows
	err := r.sorter.Each(func(piece spool.Record) error {
		if !bytes.Equal(piece.Key, key) {
			if left == 0 {
				return errEnough
			}
			left--
			key = append(key[:0], piece.Key...)
		}
		return yield(piece.Key, piece.Value)
	})
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

func (r *ranking) close() { r.sorter.Close() }
