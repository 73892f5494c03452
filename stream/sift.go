package stream

import "bytes"

// answer deals with the lines of piece[:whole] under a query.
func (r *run) answer(whole int, matching []int) {
	j := r.judge
	j.enter(r.piece, bytes.IndexByte(r.piece, r.terminator))
	if j.Records {
		r.dealRecords(whole, matching)
		return
	}
	for from := 0; from < whole && !r.done; {
		s := r.sift(from, whole, matching)
		if !r.tally(len(j.selected)) {
			r.deal(from, s.upTo, j.selected, false)
		}
		if from, matching = s.upTo, s.rest; s.err != nil && !r.done {
			r.giveUp(r.lines+int64(r.count(r.piece[:s.upTo])), s.err)
		}
	}
}

// A sifting is how far sift has come. It stops at an error, so that the lines before
// are dealt with first: after a line that was given up on, or before one that the
// clock cannot read.
type sifting struct {
	upTo int
	rest []int // of the matching lines
	err  error
}

// sift puts into judge.selected the ends of the lines of piece[start:whole] that both
// the pattern and the query select.
func (r *run) sift(start, whole int, matching []int) sifting {
	j := r.judge
	for j.selected = j.selected[:0]; r.opts.MaxCount <= 0 || r.result.Selected+int64(len(j.selected)) < r.opts.MaxCount; {
		for r.opts.Invert && len(matching) > 0 && matching[0] == r.lineEnd(start) {
			start, matching = matching[0]+1, matching[1:]
		}
		// With no line left to ask about, the clock goes on for the next piece to inherit.
		end, over := whole-1, start == whole || !r.opts.Invert && len(matching) == 0
		switch {
		case over:
		case r.opts.Invert:
			end = r.lineEnd(start)
		default:
			end, matching = matching[0], matching[1:]
			start = r.lineStart(start, end)
		}
		if j.clock != nil {
			if err := j.clock.advance(end); err != nil {
				return sifting{upTo: j.clock.seen, err: err}
			}
		}
		if over {
			break
		}
		switch passes, err := j.passes(r.piece, start, end); {
		case err != nil:
			return sifting{end + 1, matching, err}
		case passes:
			j.selected = append(j.selected, end)
		}
		start = end + 1
	}
	return sifting{upTo: whole}
}

// passes applies the query to the line that the clock has come to.
func (j *judge) passes(piece []byte, start, end int) (passes bool, err error) {
	passes = j.inWindow()
	for i := 0; i < len(j.and)+len(j.not) && passes && err == nil; i++ {
		passes, err = j.tests[i].matches(piece, start, end)
		passes = passes == (i < len(j.and))
	}
	return passes, err
}

// conclude ends a query where the input does, or what is searched of it.
func (r *run) conclude(complete bool) {
	j := r.judge
	if j == nil || r.done {
		return
	}
	r.piece = nil
	r.closeRecord()
	if j.clock != nil && complete && !r.done && !r.full {
		if err := j.clock.stamps.Err(); err != nil {
			r.fail(&StampError{err})
		}
	}
}
