package refgrep

import "slices"

// A span is the characters from start up to end.
type span struct{ start, end int }

// A state is one way in which a pattern has matched so far.
type state struct {
	span            // of the match: \K moves its start, and the end is the position
	groups [10]span // what \1 to \9 stand for
	isSet  [10]bool
}

// An expr returns every state in which it can end, the preferred one first.
type expr func(line []rune, from state) []state

func appendNew(states []state, more ...state) []state {
	for _, s := range more {
		if !slices.Contains(states, s) {
			states = append(states, s)
		}
	}
	return states
}

func char(set charSet) expr {
	return func(line []rune, s state) []state {
		if s.end == len(line) || !set(line[s.end]) {
			return nil
		}
		s.end++
		return []state{s}
	}
}

func sequence(parts ...expr) expr {
	return func(line []rune, from state) []state {
		states := []state{from}
		for _, part := range parts {
			var next []state
			for _, s := range states {
				next = appendNew(next, part(line, s)...)
			}
			states = next
		}
		return states
	}
}

func either(branches ...expr) expr {
	return func(line []rune, from state) (states []state) {
		for _, branch := range branches {
			states = appendNew(states, branch(line, from)...)
		}
		return states
	}
}

const unbounded = -1

// A count says how often a repeat may match.
type count struct {
	least, most int
	lazy        bool
}

// repeat ends an unbounded loop after a round that matched nothing.
func repeat(body expr, n count) expr {
	type visit struct {
		state
		rounds int
	}
	return func(line []rune, from state) (states []state) {
		seen := map[visit]bool{}
		var loop func(s state, rounds int)
		loop = func(s state, rounds int) {
			if n.most == unbounded {
				rounds = min(rounds, n.least)
			}
			if seen[visit{s, rounds}] {
				return
			}
			seen[visit{s, rounds}] = true
			if n.lazy && rounds >= n.least {
				states = appendNew(states, s)
			}
			if rounds != n.most {
				for _, next := range body(line, s) {
					if n.most == unbounded && next.end == s.end && rounds+1 >= n.least {
						states = appendNew(states, next)
					} else {
						loop(next, rounds+1)
					}
				}
			}
			if rounds >= n.least {
				states = appendNew(states, s)
			}
		}
		loop(from, 0)
		return states
	}
}

func capture(group int, body expr) expr {
	return func(line []rune, from state) []state {
		states := body(line, from)
		for i := range states {
			states[i].groups[group] = span{from.end, states[i].end}
			states[i].isSet[group] = true
		}
		return states
	}
}

// backReference matches a group's text again, each character as literal has it.
func backReference(group int, literal func(rune) expr) expr {
	return func(line []rune, s state) []state {
		if !s.isSet[group] {
			return nil
		}
		var parts []expr
		for _, c := range line[s.groups[group].start:s.groups[group].end] {
			parts = append(parts, literal(c))
		}
		return sequence(parts...)(line, s)
	}
}

// atomic keeps only the preferred way to match.
func atomic(body expr) expr {
	return func(line []rune, from state) []state {
		states := body(line, from)
		return states[:min(len(states), 1)]
	}
}

func lookAhead(body expr) expr {
	return func(line []rune, from state) []state {
		states := atomic(body)(line, from)
		for i := range states {
			states[i].end = from.end
		}
		return states
	}
}

func lookBehind(body expr) expr {
	return func(line []rune, from state) []state {
		for earlier := from; earlier.end >= 0; earlier.end-- {
			for _, s := range body(line, earlier) {
				if s.end == from.end {
					return []state{s}
				}
			}
		}
		return nil
	}
}

func not(assertion expr) expr {
	return func(line []rune, s state) []state {
		if len(assertion(line, s)) > 0 {
			return nil
		}
		return []state{s}
	}
}

func position(holds func(line []rune, at int) bool) expr {
	return func(line []rune, s state) []state {
		if !holds(line, s.end) {
			return nil
		}
		return []state{s}
	}
}

var (
	lineStart = position(func(_ []rune, at int) bool { return at == 0 })
	lineEnd   = position(func(line []rune, at int) bool { return at == len(line) })
)

func after(set charSet) expr {
	return position(func(line []rune, at int) bool { return at > 0 && set(line[at-1]) })
}

func before(set charSet) expr {
	return position(func(line []rune, at int) bool { return at < len(line) && set(line[at]) })
}

func wordStart(word charSet) expr { return sequence(not(after(word)), before(word)) }

func wordEnd(word charSet) expr { return sequence(after(word), not(before(word))) }

func wordEdge(word charSet) expr { return either(wordStart(word), wordEnd(word)) }

// resetStart is \K.
func resetStart(_ []rune, s state) []state {
	s.start = s.end
	return []state{s}
}

// A matcher finds the matches of all patterns of a command line.
type matcher struct {
	dialect
	root expr
}

// find returns the leftmost match from a position on: under -P the preferred
// one, and otherwise the longest.
func (m matcher) find(line []rune, from int) (span, bool) {
	for start := from; start <= len(line); start++ {
		states := m.root(line, state{span: span{start, start}})
		if len(states) == 0 {
			continue
		}
		if m.syntax == 'P' {
			return states[0].span, true
		}
		return slices.MaxFunc(states, func(a, b state) int { return a.end - b.end }).span, true
	}
	return span{}, false
}

func (m matcher) matches(line string) bool {
	_, found := m.find(decode(line, m.isUTF8).chars, 0)
	return found
}

// spans returns the matches in a line that are not empty, in bytes.
func (m matcher) spans(line string) (all []span) {
	t := decode(line, m.isUTF8)
	for from := 0; ; {
		match, found := m.find(t.chars, from)
		if !found {
			return all
		}
		from = match.end
		if match.start == match.end {
			from++
			continue
		}
		all = append(all, span{t.offsets[match.start], t.offsets[match.end]})
	}
}
