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
	selected, err := r.sift(whole, matching)
	if err != nil {
		whole = j.clock.seen
	}
	if !r.tally(len(selected)) {
		r.deal(whole, selected, false)
	}
	if !r.done {
		r.fail(err)
	}
}

// sift returns the ends of the lines that both the pattern and the query select. An
// error is the clock's.
func (r *run) sift(whole int, matching []int) (_ []int, err error) {
	j := r.judge
	j.selected = j.selected[:0]
	wanted := func() bool { return r.opts.MaxCount <= 0 || r.result.Selected+int64(len(j.selected)) < r.opts.MaxCount }
	for start := 0; start < whole && wanted() && err == nil; {
		var end int
		switch {
		case r.opts.Invert:
			if end = r.lineEnd(start); len(matching) > 0 && matching[0] == end {
				start, matching = end+1, matching[1:]
				continue
			}
		case len(matching) == 0:
			start = whole
			continue
		default:
			end, matching = matching[0], matching[1:]
			start = r.lineStart(start, end)
		}
		if j.clock != nil {
			err = j.clock.advance(end)
		}
		if err == nil && j.inWindow() && r.passes(start, end) {
			j.selected = append(j.selected, end)
		}
		start = end + 1
	}
	if j.clock != nil && wanted() && err == nil {
		err = j.clock.advance(whole - 1) // for the lines of the next piece to inherit
	}
	return j.selected, err
}

// passes applies And and Not to a line. One that a matcher gives up on does not pass.
func (r *run) passes(start, end int) bool {
	j := r.judge
	for i := range len(j.and) + len(j.not) {
		matched, err := j.tests[i].matches(r.piece, start, end)
		if err != nil {
			r.giveUp(r.numberOf(r.base+int64(end)), err)
		}
		if err != nil || matched != (i < len(j.and)) {
			return false
		}
	}
	return true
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
