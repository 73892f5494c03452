package walk

// An Output is where one thread's visits write. What they write comes out after
// all that the visits of earlier entries wrote. After an error from any of its
// methods, the visit should return that error.
type Output struct {
	order  *sequencer
	job    *job
	inTurn bool
	err    error
}

func (o *Output) begin(j *job) { o.job, o.inTurn = j, false }

func (o *Output) end() error {
	if o.err != nil {
		return o.err
	}
	return o.order.finish(o.job)
}

// through reports whether nothing is to be held back: the job's turn has come and
// it has caught up, or there is an error.
func (o *Output) through() bool {
	if !o.inTurn && o.err == nil && o.order.turn.Load() == o.job.index {
		o.inTurn, o.err = true, o.order.release(o.job)
	}
	return o.inTurn || o.err != nil
}

// Write implements [io.Writer]. It waits if too much is held back already.
func (o *Output) Write(p []byte) (n int, _ error) {
	for j := o.job; n < len(p) && !o.through(); {
		if len(j.room) == 0 {
			if j.room, o.err = o.order.await(j, true); j.room != nil {
				j.pages, j.parts = append(j.pages, j.room), append(j.parts, part{data: j.room[:0]})
			}
			continue
		}
		if j.parts[len(j.parts)-1].call != nil {
			j.parts = append(j.parts, part{data: j.room[:0]})
		}
		last, taken := &j.parts[len(j.parts)-1], min(len(p)-n, len(j.room))
		last.data = append(last.data, p[n:n+taken]...)
		j.room, n = j.room[taken:], n+taken
	}
	if n < len(p) && o.err == nil {
		var written int
		written, o.err = o.order.w.Write(p[n:])
		n += written
	}
	return n, o.err
}

// InTurn calls f at this point of the output: when all that comes before has been
// written, and nothing that comes after. That may be later, on another goroutine.
// Such calls never overlap with each other or with a write, so f may use the
// walk's writer and shared state. An error from f ends the walk.
func (o *Output) InTurn(f func() error) error {
	if len(o.job.parts) >= maxParts {
		o.err = o.AwaitTurn()
	}
	switch {
	case !o.through():
		o.job.parts = append(o.job.parts, part{call: f})
	case o.err == nil:
		o.err = f()
	}
	return o.err
}

// AwaitTurn waits until all earlier entries are done. Call it before reading what
// cannot be read twice, or may never end.
func (o *Output) AwaitTurn() error {
	for !o.through() {
		_, o.err = o.order.await(o.job, false)
	}
	return o.err
}
