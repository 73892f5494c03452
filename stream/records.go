package stream

import (
	"math"
	"slices"
)

// records is the state of a selection by records. The lines of one whose fate is
// open are held, as context is, behind those of the records before it:
//
//	hold                   start        next
//	  | earlier: as context  | this one  |
type records struct {
	record
	met     []bool    // for each of And, whether a line of the record has matched
	earlier []stretch // the records held as context, oldest first
}

// A stretch is some whole lines.
type stretch struct{ start, lines int64 }

type record struct {
	stretch
	first   int64 // the number of its first line
	fate    fate
	binary  bool
	matched bool  // the pattern
	barred  bool  // by its time, or by Not
	gaveUp  error // the first that one of the query's matchers met
	where   int64 // the number of that line
}

// A fate is what becomes of a record.
type fate uint8

const (
	closed fate = iota // there is none under way
	undecided
	chosen
	shown // as context
	passed
)

// dealRecords deals with the lines of piece[:whole] one by one, but skips the records
// that are neither near a match nor cut by the end of the piece.
func (r *run) dealRecords(whole int, matching []int) {
	j := r.judge
	careful := 0 // the lines before this index are not to be skipped
	for start := 0; start < whole && !r.done; {
		end := r.lineEnd(start)
		starts, gaveUp := r.startsRecord(start, end)
		if starts {
			if r.closeRecord(); !r.done && start >= careful && r.maySkip() {
				if careful = whole; len(matching) > 0 {
					careful = matching[0] + 1
				}
				start = r.skipRecords(start, careful-1)
				end = r.lineEnd(start)
			}
			r.openRecord(end)
		}
		hit := len(matching) > 0 && matching[0] == end
		if hit {
			matching = matching[1:]
		}
		if r.noteGivingUp(gaveUp); !r.done {
			r.extendRecord(start, end, hit)
		}
		start = end + 1
	}
	if j.clock != nil && !r.done {
		r.fail(j.clock.advance(whole - 1))
	}
	if r.next >= r.binaryFrom && !j.binary {
		r.closeRecord() // before what is held of it is dropped
	}
}

// startsRecord is for the next line in order. No record goes on from text into
// binary input, which is not shown.
func (r *run) startsRecord(start, end int) (starts bool, gaveUp error) {
	j := r.judge
	if j.clock != nil && (j.start == nil || j.clock.stamps.Learning()) {
		r.fail(j.clock.advance(end))
	}
	if j.start != nil {
		starts, gaveUp = j.start.matches(r.piece, start, end)
	} else {
		starts = j.clock.stamped
	}
	return !r.done && (starts || j.fate == closed || !j.binary && r.base+int64(end) >= r.binaryFrom), gaveUp
}

func (r *run) maySkip() bool {
	return !r.opts.Invert && r.after == 0 && (r.judge.clock == nil || !r.judge.clock.stamps.Learning())
}

// skipRecords passes the records from the index start on that cannot be context for
// the one with the line that ends at last. It returns the start of the next.
func (r *run) skipRecords(start, last int) int {
	j, wanted := r.judge, r.opts.Before
	for end := last; ; {
		at := r.lineStart(start, end)
		if at == start {
			return start
		}
		var starts bool
		if j.start != nil {
			starts, _ = j.start.matches(r.piece, at, end) // an error comes again, if it matters
		} else {
			_, starts, _ = j.clock.read(at, end) // only learning fails
		}
		if starts && wanted == 0 {
			r.next, r.number = r.base+int64(at), r.number+int64(r.count(r.piece[start:at]))
			r.held, j.earlier = 0, j.earlier[:0]
			return at
		}
		if end = at - 1; starts {
			wanted--
		}
	}
}

// openRecord begins a record with the line that ends at the given index.
func (r *run) openRecord(end int) {
	j := r.judge
	if r.done {
		return
	}
	if j.clock != nil {
		r.fail(j.clock.advance(end))
	}
	j.record = record{stretch: stretch{start: r.next}, first: r.number + 1, fate: undecided, binary: r.base+int64(end) >= r.binaryFrom, barred: r.full || !j.inWindow()}
	j.met = append(j.met[:0], make([]bool, len(j.and))...)
	if j.binary {
		r.held, j.earlier = 0, j.earlier[:0]
	}
}

func (r *run) extendRecord(start, end int, hit bool) {
	j := r.judge
	if r.sink.Line != nil && !j.binary && (j.fate != passed || r.opts.Before > 0) {
		if r.held == 0 {
			r.hold = r.next
		}
		r.held, j.lines = r.held+1, j.lines+1
		r.checkSize(r.base + int64(end))
	}
	if j.matched = j.matched || hit; j.fate == undecided && !j.barred {
		r.weigh(start, end)
	}
	r.next, r.number = r.base+int64(end)+1, r.number+1
	r.settle(false)
}

// weigh applies And and Not to one more line of the record.
func (r *run) weigh(start, end int) {
	j := r.judge
	for i := range j.and {
		if !j.met[i] {
			matched, err := j.and[i].matches(r.piece, start, end)
			j.met[i] = matched
			r.noteGivingUp(err)
		}
	}
	for i := 0; i < len(j.not) && !j.barred; i++ {
		matched, err := j.not[i].matches(r.piece, start, end)
		j.barred = matched || err != nil
		r.noteGivingUp(err)
	}
}

// noteGivingUp keeps an error until the record's end. Which records are skipped
// depends on the pieces, so only those that the pattern selects may be reported.
func (r *run) noteGivingUp(err error) {
	if j := r.judge; err != nil && j.gaveUp == nil {
		j.gaveUp, j.where = err, r.number+1
	}
}

// settle decides the record's fate if that can be done, and gives the sink the
// lines that need wait no longer.
func (r *run) settle(ended bool) {
	j := r.judge
	if j.fate == undecided && !r.done {
		wanted := j.matched != r.opts.Invert && !j.barred && !slices.Contains(j.met, false)
		switch {
		case wanted && (ended || !r.opts.Invert && len(j.not) == 0):
			r.chooseRecord()
		case !ended && !j.barred && (!j.matched || !r.opts.Invert):
		case r.after > 0:
			j.fate = shown
		default:
			if j.fate = passed; r.opts.Before == 0 {
				r.held = 0
			}
		}
	}
	switch j.fate {
	case chosen:
		r.emitHeld(j.record.start)
		j.earlier = j.earlier[:0]
	case shown:
		r.emitHeld(math.MaxInt64) // no earlier ones are held while context is owed
	default:
	}
}

func (r *run) chooseRecord() {
	r.judge.fate, r.taken = chosen, r.next
	r.result.Selected++
	r.result.Hidden = r.judge.binary && r.sink.Line != nil
	r.done = r.result.Hidden || r.opts.Any
}

// closeRecord ends the record under way, if there is one.
func (r *run) closeRecord() {
	j := r.judge
	if j.fate == closed || r.done {
		return
	}
	if r.settle(true); j.gaveUp != nil && j.matched != r.opts.Invert && !r.done {
		r.giveUp(j.where, j.gaveUp)
	}
	switch j.fate {
	case chosen:
		if r.taken = r.next; r.sink.Line != nil {
			r.after = r.opts.After
		}
		if r.result.Selected == r.opts.MaxCount && !r.done {
			r.full, r.result.End = true, r.next
		}
	case shown:
		r.after--
	default:
		r.holdRecord()
	}
	j.fate, r.done = closed, r.done || r.full && r.after == 0
}

// holdRecord keeps a record that has passed as context, and lets go of the oldest.
func (r *run) holdRecord() {
	j := r.judge
	if r.held == 0 {
		return
	}
	if j.earlier = append(j.earlier, j.stretch); int64(len(j.earlier)) > r.opts.Before {
		r.hold, r.held = j.earlier[1].start, r.held-j.earlier[0].lines
		j.earlier = j.earlier[1:]
	}
}
