package calc

import (
	"encoding/binary"
	"unsafe"

	"github.com/sgrep/sgrep/internal/wire"
)

// A statistic is what one group has come to so far. Its zero value is that of no entries.
type statistic interface {
	// add takes an entry whose operand counts. It returns how many bytes it has allocated.
	add(*operand) int

	// encode appends the state, in a form that is the same on all machines.
	encode(buf []byte) []byte

	// merge adds a state that is at the start of some data.
	merge(data []byte) (rest []byte)

	// check takes the state of a group with so many entries from a record that may be damaged. Unless
	// the reader fails, merge can be given that state.
	check(r *wire.Reader, entries int64)

	// result is told the number of all the group's entries.
	result(t *Term, entries int64) Result
}

// A column is the statistics of one kind for many groups, which are numbered from 0.
type column interface {
	at(group int) statistic
	grow() (bytes int)
	reset()
}

type pointerTo[S any] interface {
	*S
	statistic
}

// A columnOf has its statistics in one slice, so that a group takes no allocation.
type columnOf[S any, P pointerTo[S]] struct{ states []S }

func newColumn[S any, P pointerTo[S]]() column { return new(columnOf[S, P]) }

func (c *columnOf[S, P]) at(group int) statistic { return P(&c.states[group]) }

func (c *columnOf[S, P]) grow() (bytes int) {
	var empty S
	c.states = append(c.states, empty)
	return int(unsafe.Sizeof(empty))
}

func (c *columnOf[S, P]) reset() {
	clear(c.states)
	c.states = c.states[:0]
}

// States are the statistics of a plan for some groups, on one thread.
type States struct {
	plan    *Plan
	columns []column
	size    int
}

// NewStates returns those of no group.
func (p *Plan) NewStates() *States {
	s := &States{plan: p}
	for _, spec := range p.statistics {
		s.columns = append(s.columns, spec.term.function.newState())
	}
	return s
}

// Size returns about how many bytes they take.
func (s *States) Size() int { return s.size }

// Grow adds a group. They are numbered from 0.
func (s *States) Grow() {
	for _, c := range s.columns {
		s.size += c.grow()
	}
}

// Reset removes all groups.
func (s *States) Reset() {
	for _, c := range s.columns {
		c.reset()
	}
	s.size = 0
}

// Add gives a group the entry that a reader has just read.
func (s *States) Add(group int, r *Reader) {
	for i, spec := range s.plan.statistics {
		if spec.operand != none && r.operands[spec.operand].counts {
			s.size += s.columns[i].at(group).add(&r.operands[spec.operand])
		}
	}
}

// CountDistinct counts a further value of the field with an index in [Plan.Distinct].
func (s *States) CountDistinct(group, index int) {
	s.columns[s.plan.ofDistinct[index]].at(group).add(nil)
}

// Encode appends the state of a group, but for its distinct values. It is the same on all machines.
func (s *States) Encode(buf []byte, group int) []byte {
	for _, c := range s.columns {
		buf = c.at(group).encode(buf)
	}
	return buf
}

// Check takes the encoded state of a group with so many entries from a record that may be damaged. There must be a group.
func (s *States) Check(r *wire.Reader, entries int64) {
	for _, c := range s.columns {
		c.at(0).check(r, entries)
	}
}

// Merge adds an encoded state to a group. It trusts the data.
func (s *States) Merge(group int, data []byte) {
	for _, c := range s.columns {
		data = c.at(group).merge(data)
	}
}

// Result returns that of a term for a group with so many entries.
func (s *States) Result(group, term int, entries int64) Result {
	return s.columns[s.plan.ofTerm[term]].at(group).result(&s.plan.Terms[term], entries)
}

func appendCount(buf []byte, n int64) []byte { return binary.AppendUvarint(buf, uint64(n)) }

func cutCount(data []byte) (n int64, rest []byte) {
	count, size := binary.Uvarint(data)
	return int64(count), data[size:]
}
