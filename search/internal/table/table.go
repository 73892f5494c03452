// Package table runs automata that are tables over bytes. The lazy DFA and
// Aho-Corasick both are, and share these loops.
package table

// Stop marks the entries that a loop hands back to the automaton's owner. What
// the other bits of such an entry mean is the owner's business.
const Stop = 1 << 31

// A Table has a row for each state and a column for each class of bytes that
// the automaton does not tell apart. A state is named by the index at which its
// row starts, so that a step is one addition and one load.
type Table struct {
	Class [256]uint8
	Next  []uint32
}

// Run steps from state over text until it meets an entry marked [Stop]. It
// returns the state that it was in and the index of the byte that leads there,
// or the last state and len(text).
func (t *Table) Run(state uint32, text []byte) (_ uint32, n int) {
	next, class := t.Next, &t.Class
	for i, c := range text {
		entry := next[state+uint32(class[c])]
		if entry >= Stop {
			return state, i
		}
		state = entry
	}
	return state, len(text)
}

// RunToRoot is like [Table.Run], and also stops at entries that lead to state 0.
func (t *Table) RunToRoot(state uint32, text []byte) (_ uint32, n int) {
	next, class := t.Next, &t.Class
	for i, c := range text {
		entry := next[state+uint32(class[c])]
		if int32(entry) <= 0 {
			return state, i
		}
		state = entry
	}
	return state, len(text)
}
