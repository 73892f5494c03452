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

func (o *Output) begin(j *job) {
	o.job = j
	o.inTurn = false
}

func (o *Output) end() error {
	if o.err != nil {
		return o.err
	}
	return o.order.finish(o.job)
}

// tryDirect flushes the job's pending output if its turn has come. It reports whether
// buffering is over, because the job may write directly or because of an error.
func (o *Output) tryDirect() bool {
	if !o.inTurn && o.err == nil && o.order.turn.Load() == o.job.index {
		o.err = o.order.flush(o.job)
		o.inTurn = true
	}
	return o.inTurn || o.err != nil
}

// Write implements [io.Writer]. It waits if too much output is buffered already.
func (o *Output) Write(p []byte) (n int, _ error) {
	j := o.job
	for n < len(p) && !o.tryDirect() {
		if len(j.spare) == 0 {
			j.spare, o.err = o.order.await(j, true)
			if j.spare != nil {
				j.pages = append(j.pages, j.spare)
				j.parts = append(j.parts, part{data: j.spare[:0]})
			}
			continue
		}
		if j.parts[len(j.parts)-1].call != nil {
			j.parts = append(j.parts, part{data: j.spare[:0]})
		}
		last := &j.parts[len(j.parts)-1]
		taken := min(len(p)-n, len(j.spare))
		last.data = append(last.data, p[n:n+taken]...)
		j.spare = j.spare[taken:]
		n += taken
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
	case !o.tryDirect():
		o.job.parts = append(o.job.parts, part{call: f})
	case o.err == nil:
		o.err = f()
	}
	return o.err
}

// AwaitTurn waits until all earlier entries are done. Call it before reading what
// cannot be read twice, or may never end.
func (o *Output) AwaitTurn() error {
	for !o.tryDirect() {
		_, o.err = o.order.await(o.job, false)
	}
	return o.err
}
