package output

import (
	"bytes"
	"encoding/hex"
	"time"

	"github.com/sgrep/sgrep/internal/sys/spool"
)

const (
	// MergeDelay is how long a line of live input waits for older lines of other inputs.
	MergeDelay = time.Second

	mergeMemory = 8 << 20
	maxPiece    = 64 << 10 // of a line, in one record
)

// A Merger is a console that takes [Format.Keyed] lines, and passes them on in order of time.
// Lines of the same time stay in the order in which they came.
type Merger struct {
	Console
	terminator byte
	sorter     *spool.Sorter

	spelled []byte // the key of the line under way, as far as it has come
	key     spool.TimeKey

	latest spool.TimeKey // of the lines since the last call of Release
	fresh  bool          // whether there were any
	due    []dueLines
}

// dueLines says that the lines up to some time have waited long enough at some moment.
type dueLines struct {
	at   time.Time
	upTo spool.TimeKey
}

// NewMerger returns a merger that writes to a console.
func NewMerger(console Console, terminator byte) *Merger {
	return &Merger{Console: console, terminator: terminator, sorter: spool.NewSorter(mergeMemory)}
}

// Write holds lines back. One that comes in pieces is kept so, as they stay together.
func (m *Merger) Write(p []byte) (int, error) {
	for rest := p; len(rest) > 0; {
		if missing := keyedSize - len(m.spelled); missing > 0 {
			m.spelled = append(m.spelled, rest[:min(missing, len(rest))]...)
			rest = rest[min(missing, len(rest)):]
			_, _ = hex.Decode(m.key[:], m.spelled) // it is decoded again if it is not whole
			continue
		}
		piece := rest[:min(len(rest), maxPiece)]
		if end := bytes.IndexByte(piece, m.terminator); end >= 0 {
			piece = piece[:end+1]
			m.spelled = m.spelled[:0]
		}
		if err := m.sorter.Add(m.key[:], piece); err != nil {
			return 0, err
		}
		if !m.fresh || bytes.Compare(m.key[:], m.latest[:]) > 0 {
			m.latest = m.key
		}
		m.fresh = true
		rest = rest[len(piece):]
	}
	return len(p), nil
}

// Release writes the lines that have waited for MergeDelay, and all that are older than those.
// It is to be called often, and between two lines.
func (m *Merger) Release(now time.Time) error {
	if m.fresh {
		m.due = append(m.due, dueLines{at: now.Add(MergeDelay), upTo: m.latest})
		m.fresh = false
	}
	var upTo []byte
	for ; len(m.due) > 0 && !m.due[0].at.After(now); m.due = m.due[1:] {
		if key := m.due[0].upTo[:]; bytes.Compare(key, upTo) > 0 {
			upTo = key
		}
	}
	if upTo == nil {
		return nil
	}
	if err := m.sorter.TakeUpTo(upTo, m.write); err != nil {
		return err
	}
	return m.Flush()
}

// Finish writes all lines that are left.
func (m *Merger) Finish() error { return m.sorter.Each(m.write) }

// Close lets go of them.
func (m *Merger) Close() { m.sorter.Close() }

func (m *Merger) write(r spool.Record) error {
	_, err := m.Console.Write(r.Value)
	return err
}
