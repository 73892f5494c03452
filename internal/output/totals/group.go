package totals

import (
	"bytes"
	"encoding/binary"

	"github.com/sgrep/sgrep/internal/calc"
	"github.com/sgrep/sgrep/internal/sys/spool"
)

// appendGroup appends the value of a group's record. With its key, that is all there is to know of the group, and
// it does not depend on the machine.
func appendGroup(value []byte, entries uint64, m marks, states *calc.States, group int) []byte {
	return states.Encode(append(binary.AppendUvarint(value, entries), m...), group)
}

func isDistinctValue(r spool.Record) bool { return len(r.Value) == 0 }

// A group is what the records of one key add up to.
type group struct {
	key     []byte
	entries uint64
	marks   marks
	states  *calc.States // of this group alone
}

func newGroup(s *shape) *group {
	g := &group{marks: make(marks, s.marksSize()), states: s.plan.NewStates()}
	g.reset(nil)
	return g
}

func (g *group) reset(key []byte) {
	g.key = append(g.key[:0], key...)
	g.entries = 0
	clear(g.marks)
	g.states.Reset()
	g.states.Grow()
}

func (g *group) merge(value []byte) {
	entries, size := binary.Uvarint(value)
	g.entries += entries
	g.marks.merge(value[size:])
	g.states.Merge(0, value[size+len(g.marks):])
}

func (g *group) result(term int) calc.Result { return g.states.Result(0, term, int64(g.entries)) }

// eachGroup calls f with each group, in the order of their keys.
func (s *shape) eachGroup(records spool.Records, f func(*group) error) error {
	g := newGroup(s)
	var distinct []byte // the key of the last distinct value
	err := records(func(r spool.Record) (err error) {
		if isDistinctValue(r) {
			if !bytes.Equal(r.Key, distinct) {
				distinct = append(distinct[:0], r.Key...)
				g.states.CountDistinct(0, int(r.Key[len(g.key)]))
			}
			return nil
		}
		if !bytes.Equal(r.Key, g.key) {
			if g.entries > 0 {
				err = f(g)
			}
			g.reset(r.Key)
		}
		g.merge(r.Value)
		return err
	})
	if err != nil || g.entries == 0 {
		return err
	}
	return f(g)
}

// combine returns the records with only one for each key.
func (s *shape) combine(records spool.Records) spool.Records {
	return func(f func(spool.Record) error) error {
		g := newGroup(s)
		var value []byte
		give := func() error {
			value = value[:0]
			if g.entries > 0 {
				value = appendGroup(value, g.entries, g.marks, g.states, 0)
			}
			return f(spool.Record{Key: g.key, Value: value})
		}
		err := records(func(r spool.Record) (err error) {
			if !bytes.Equal(r.Key, g.key) {
				if len(g.key) > 0 {
					err = give()
				}
				g.reset(r.Key)
			}
			if !isDistinctValue(r) {
				g.merge(r.Value)
			}
			return err
		})
		if err != nil || len(g.key) == 0 {
			return err
		}
		return give()
	}
}
