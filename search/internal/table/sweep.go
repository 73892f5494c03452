package table

import "bytes"

// lanes is the number of stretches that a sweep steps through together. Each step
// of an automaton waits for the load before it, and a processor can have several
// such loads in flight. Four is what Go can keep in registers.
const lanes = 4

// An Automaton is a table that can be swept over many lines. A terminator must
// lead to the start state, or to an entry marked [Stop].
type Automaton interface {
	// Start returns the table and the state at the start of a line.
	Start() (*Table, uint32)

	// Accepts reports whether an entry marked [Stop] proves that its line matches.
	Accepts(entry uint32) bool
}

// A Candidate is a line in which the table led to an entry marked [Stop].
type Candidate struct {
	End      int  // the index of its terminator
	Accepted bool // or else it may match, and needs a closer look
}

// A Sweeper holds the memory for sweeps.
type Sweeper struct{ lanes [lanes]lane }

type lane struct {
	pos, end   int
	state      uint32
	candidates []Candidate
}

// Sweep runs an automaton over text, which is whole lines, and returns the candidates
// in order. No other line matches. They are valid until the next sweep.
func (s *Sweeper) Sweep(a Automaton, text []byte, terminator byte) []Candidate {
	t, start := a.Start()
	pos := 0
	for i := range s.lanes {
		end := max(pos, (i+1)*len(text)/lanes-1)
		end += bytes.IndexByte(text[end:], terminator) + 1
		s.lanes[i] = lane{pos: pos, end: end, state: start, candidates: s.lanes[i].candidates[:0]}
		pos = end
	}
	// finishLine records a candidate and skips to the next line, if the lane's next
	// entry is marked Stop.
	finishLine := func(l *lane) {
		if l.pos == l.end {
			return
		}
		if entry := t.Next[l.state+uint32(t.Class[text[l.pos]])]; entry >= Stop {
			end := l.pos + bytes.IndexByte(text[l.pos:], terminator)
			l.pos = end + 1
			l.state = start
			l.candidates = append(l.candidates, Candidate{end, a.Accepts(entry)})
		}
	}
	for s.runTogether(t, text) {
		for i := range s.lanes {
			finishLine(&s.lanes[i])
		}
	}
	all := &s.lanes[0].candidates
	for i := range s.lanes {
		l := &s.lanes[i]
		for l.pos < l.end {
			var n int
			l.state, n = t.Run(l.state, text[l.pos:l.end])
			l.pos += n
			finishLine(l)
		}
		if i > 0 {
			*all = append(*all, l.candidates...)
		}
	}
	return *all
}

// runTogether steps all lanes until one is about to meet a marked entry, or until
// one ends. It reports true in the first case.
func (s *Sweeper) runTogether(t *Table, text []byte) bool {
	a, b, c, d := &s.lanes[0], &s.lanes[1], &s.lanes[2], &s.lanes[3]
	n := min(a.end-a.pos, b.end-b.pos, c.end-c.pos, d.end-d.pos)
	states := [lanes]uint32{a.state, b.state, c.state, d.state}
	steps := t.runLanes(&states, text[a.pos:][:n], text[b.pos:], text[c.pos:], text[d.pos:])
	for i := range s.lanes {
		s.lanes[i].pos += steps
		s.lanes[i].state = states[i]
	}
	return steps < n
}

// runLanes is [Table.Run] for four texts, of which a is the shortest.
func (t *Table) runLanes(states *[lanes]uint32, a, b, c, d []byte) (n int) {
	b = b[:len(a)]
	c = c[:len(a)]
	d = d[:len(a)]
	next, class := t.Next, &t.Class
	sa, sb, sc, sd := states[0], states[1], states[2], states[3]
	for ; n < len(a); n++ {
		na := next[sa+uint32(class[a[n]])]
		nb := next[sb+uint32(class[b[n]])]
		nc := next[sc+uint32(class[c[n]])]
		nd := next[sd+uint32(class[d[n]])]
		if na|nb|nc|nd >= Stop {
			break
		}
		sa, sb, sc, sd = na, nb, nc, nd
	}
	*states = [lanes]uint32{sa, sb, sc, sd}
	return n
}
