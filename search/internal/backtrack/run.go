package backtrack

import (
	"bytes"
	"cmp"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// A machine carries out a program from one position of a line.
type machine struct {
	prog *Program
	line line
	from int // where the search began
	state
}

func newMachine(prog *Program) machine {
	m := machine{prog: prog}
	m.groups = make([]group, prog.groups+1)
	m.verbs.resume = make([]int, prog.source.Scopes)
	return m
}

// run returns the end of a match of the code at pc from pos, or -1. After a failure the stack
// is as it was, and so are the groups if anything can come back to them. Only a verb that reaches
// further back stays on the stack.
func (m *machine) run(pc int32, pos int, goal Goal) (end int) {
	insts, l, base := m.prog.insts, &m.line, len(m.stack)
	end = -1
	for ; m.hasSteps(); m.steps-- {
		in := &insts[pc]
		pc = in.next
		switch in.op {
		case opText:
			if l.hasText(in.text, pos) {
				pos += len(in.text)
				continue
			}
			l.missed(in.text, pos)
		case opChar:
			if pos < len(l.text) && in.class.Bytes[l.text[pos]] == charset.In {
				pos++
				continue
			}
			pos = in.class.Skip(l.text, l.reach(pos))
			if pos >= 0 {
				continue
			}
		case opRun:
			pos = m.repeat(in, pos)
			if pos >= 0 {
				continue
			}
		case opLoop, opLoopToBackref:
			pos = m.charge(pos, m.skipRounds(in, pos))
			fallthrough
		case opSplit:
			switch c := l.at(pos); {
			case !insts[pc].first[c]:
				pc = in.alt
			case insts[in.alt].first[c]:
				m.pushChoice(base, in.alt, pos)
			}
			continue
		case opSeek:
			if found := m.seek(in, pos); found >= 0 {
				return found
			}
		case opAssert:
			if m.prog.source.Assertions[in.arg].Holds(l.sides(m.prog, pos)) {
				continue
			}
		case opOpen:
			g := &m.groups[in.arg]
			if m.mayUndo() {
				m.push(frame{kind: undoOpen, pc: in.arg, lo: g.opened})
			}
			g.opened = int32(pos)
			continue
		case opClose:
			g := &m.groups[in.arg]
			if m.mayUndo() {
				m.push(frame{kind: undoClose, pc: in.arg, lo: g.start, hi: g.end})
			}
			g.start = g.opened
			g.end = int32(pos)
			continue
		case opBackref, opAtomic:
			next := m.consume(in, pos)
			if next == pos {
				pc = in.alt
			}
			pos = next
			if pos >= 0 {
				continue
			}
		case opLook, opAhead, opBehind:
			if m.looks(in, pos) != in.negated {
				continue
			}
		case opRetreat:
			pos = m.retreat(pos, in.arg)
			if pos >= 0 {
				continue
			}
		case opMatch:
			if goal == Preferred || goal == Goal(pos) || goal == Longest && l.reach(pos) == len(l.text) {
				return pos
			}
			if goal == Longest {
				end = max(end, pos)
			}
		case opAccept:
			m.verbs.accepted = true
			return pos
		default:
			pc = m.flow(in, pos)
			if pc >= 0 {
				continue
			}
		}

		// The instruction has failed.
		if len(m.stack) == base {
			m.steps--
			return end
		}
		pc, pos = m.popChoice(base)
		if pos < 0 {
			return end
		}
	}
	m.err = cmp.Or(m.err, errSteps)
	return -1
}

// flow carries out an instruction for control flow, and returns the next one or -1.
func (m *machine) flow(in *inst, pos int) (pc int32) {
	holds := true
	switch in.op {
	case opSearchStart:
		holds = pos == m.from
	case opGroupSet:
		holds = m.groups[in.arg].end >= 0
	case opInCall:
		holds = m.calls.isIn(in.arg)
	case opIf:
		if !m.test(in.arg, pos, allVerbs) {
			return in.alt
		}
	case opCall:
		return m.call(in, m.prog.subroutines[in.arg], pos)
	case opReturn:
		return m.leave(pos, in.arg != 0)
	case opAccepted:
		if m.verbs.accepted {
			m.verbs.accepted = false
			return in.alt
		}
	case opControl:
		m.push(frame{kind: control, pc: in.arg, lo: int32(pos), hi: int32(in.verb)})
	case opBranch:
		m.push(frame{kind: branchStart, pc: in.arg})
	default: // opScope
		m.push(frame{kind: scopeStart, pc: in.arg})
		holds = pos >= m.verbs.resume[in.arg]
	}
	if !holds {
		return -1
	}
	return in.next
}

// skipRounds returns the position after the characters for which a loop could only go round.
func (m *machine) skipRounds(in *inst, pos int) int {
	if in.op == opLoopToBackref {
		return m.skipToBackref(in, pos)
	}
	return in.class.SkipAll(m.line.text, pos)
}

// repeat carries out an opRun, and returns the position after it or -1.
func (m *machine) repeat(in *inst, pos int) int {
	l := &m.line
	shortest, missing := l.skipUpTo(in.class, pos, in.min)
	m.charge(pos, shortest)
	if missing > 0 {
		return -1
	}
	var end int
	if in.max == syntax.Unbounded {
		end = l.reach(l.runEnd(in.class, shortest))
	} else {
		end, _ = l.skipUpTo(in.class, shortest, in.max-in.min)
	}
	if end > shortest && in.giveBack != never && (in.giveBack == always || charset.ASCIIPrefix(l.text[pos:end]) < end-pos) {
		m.push(frame{pc: in.next, lo: int32(shortest), hi: int32(l.previous(end))})
	}
	if !m.prog.multiline || in.max != syntax.Unbounded {
		return m.charge(shortest, end)
	}
	m.steps -= in.class.runSteps(end - shortest)
	return end
}

// seek carries out an opSeek and all that follows it. It returns the end of any match, or -1.
func (m *machine) seek(in *inst, pos int) int {
	l := &m.line
	limit := l.runEnd(in.class, pos)
	text := l.text[:min(limit+len(in.text), len(l.text))]
	if m.prog.multiline {
		m.steps -= in.class.runSteps(limit - pos)
	}
	for pos <= limit && m.hasSteps() {
		pos = m.nextCandidate(in, text, pos)
		if pos > limit {
			break
		}
		if end := m.run(in.alt, pos, Preferred); end >= 0 {
			return end
		}
		pos++
	}
	l.reach(len(text))
	if !m.hasSteps() {
		m.err = cmp.Or(m.err, errSteps)
	}
	return -1
}

// nextCandidate returns the first position from pos on at which an opSeek's text may be. If there is
// none, that is past the end.
func (m *machine) nextCandidate(in *inst, text []byte, pos int) int {
	if in.scan != nil {
		next := in.scan.Next(text, pos)
		m.steps -= 1 + (next-pos)/vectorBytesPerStep
		return next
	}
	i := bytes.Index(text[pos:], in.text)
	if i < 0 {
		return m.charge(pos, len(text)) + 1
	}
	return m.charge(pos, pos+i)
}

// consume returns the position after a back-reference or an atomic group at pos, or -1.
func (m *machine) consume(in *inst, pos int) int {
	if in.op == opAtomic {
		return m.runAtomic(in.arg, pos)
	}
	g := &m.groups[in.arg]
	if g.end < 0 {
		return -1
	}
	want := m.line.text[g.start:g.end]
	switch {
	case len(want) == 0:
		return pos
	case m.prog.source.Accents:
		m.steps -= len(want)
		return m.line.skipUnaccented(want, pos, in.fold)
	case in.fold != charset.NoFold:
		m.steps -= len(want)
		return m.line.skipFolded(want, pos, in.fold)
	}
	m.steps -= len(want) / 64
	if !m.line.hasText(want, pos) {
		m.line.missed(want, pos)
		return -1
	}
	return pos + len(want)
}

// looks reports whether the inside of a look-around matches at pos.
func (m *machine) looks(in *inst, pos int) bool {
	l := &m.line
	switch {
	case in.op == opLook && in.negated:
		return m.test(in.arg, pos, allVerbs)
	case in.op == opLook:
		return m.test(in.arg, pos, onlyThen)
	case in.op == opAhead && in.class == nil:
		found := l.hasText(in.text, pos)
		if !found {
			l.missed(in.text, pos)
		}
		return found
	case in.op == opAhead:
		return in.class.Skip(l.text, l.reach(pos)) >= 0
	case in.class == nil:
		return l.hasText(in.text, pos-len(in.text))
	}
	return pos > 0 && in.class.Skip(l.text, l.previous(pos)) >= 0
}

// retreat returns the position so many characters before pos, or -1.
func (m *machine) retreat(pos int, chars int32) int {
	m.steps -= int(chars)
	for chars > 0 {
		if pos == 0 {
			return -1
		}
		pos = m.line.previous(pos)
		if m.prog.source.CRLF && pos > 0 && string(m.line.text[pos-1:pos+1]) == "\r\n" {
			pos--
		}
		if !m.prog.source.Accents || m.line.afterAccents(pos) == pos {
			chars--
		}
	}
	return pos
}
