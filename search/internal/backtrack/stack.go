package backtrack

// A state is what an attempt at a match has done so far, and can undo. It knows nothing of the text.
type state struct {
	budget
	groups []group
	stack  []frame
	calls  callStack
	verbs  verbState
	depth  int // of atomic groups and look-arounds
}

// A group is where one has matched. Its new start is held aside until it closes, so that a
// reference from inside it sees the round before. Group 0 has only that: the start of the match.
type group struct{ start, end, opened int32 }

// A frame on the stack is a choice to come back to, or a change to a group to undo on the way there,
// or a verb or the start of what a verb can give up.
type frame struct {
	kind   frameKind
	pc     int32 // or the group
	lo, hi int32
}

type frameKind uint8

const (
	choice      frameKind = iota // go on at pc, from each character boundary from hi down to lo
	undoOpen                     // the group was opened at lo
	undoClose                    // the group went from lo to hi
	undoCall                     // call pc began
	undoReturn                   // call pc ended
	control                      // the verb hi, with the argument pc, was passed at lo
	branchStart                  // an alternative of choice pc began
	scopeStart                   // pattern pc began
)

func (s *state) push(f frame) {
	if len(s.stack) == MaxChoices {
		s.giveUp(errChoices)
		return
	}
	s.stack = append(s.stack, f)
}

// mayUndo reports whether a failure can come back to before this point, short of a new start.
func (s *state) mayUndo() bool { return len(s.stack) > 0 || s.depth > 0 }

// pop removes the latest frame, and undoes the change that it stands for.
func (s *state) pop() frame {
	f := s.stack[len(s.stack)-1]
	s.stack = s.stack[:len(s.stack)-1]
	switch f.kind {
	case undoOpen:
		s.groups[f.pc].opened = f.lo
	case undoClose:
		s.groups[f.pc].start = f.lo
		s.groups[f.pc].end = f.hi
	case undoCall:
		s.calls.drop(f.pc)
	case undoReturn:
		s.calls.current = f.pc
	default:
	}
	return f
}

// begin prepares for a match at start.
func (s *state) begin(start int) {
	for i := range s.groups {
		s.groups[i] = group{start: -1, end: -1, opened: int32(start)}
	}
	s.stack = s.stack[:0]
}

// forgetControlFlow prepares for a search. A start that fails leaves no call behind.
func (s *state) forgetControlFlow() {
	clear(s.verbs.resume)
	s.verbs.accepted = false
	s.calls.reset()
}
