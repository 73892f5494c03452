package walk

// An Output is where one thread's visits write. What they write comes out after
// all that the visits of earlier entries wrote. After an error from any of its
// methods, the visit should return that error.
type Output struct {
	order         *sequencer
	job           int64 // the index of the present one
	*outputBuffer       // a pointer, so that an Output can be compared
	inTurn        bool
	err           error
}

// An outputBuffer has what a worker writes ahead of its turn.
type outputBuffer struct {
	held pendingOutput // of the present job
	page []byte        // that is being filled, by as many jobs as it has room for
}

func (o *Output) begin(job int64) {
	o.job = job
	o.inTurn = false
}

func (o *Output) end() error {
	if o.err != nil {
		return o.err
	}
	if len(o.held.parts) == 0 {
		return o.order.finish(o.job, nil)
	}
	held := o.held
	o.held = pendingOutput{}
	return o.order.finish(o.job, &held)
}

// tryDirect flushes the job's pending output if its turn has come. It reports whether
// buffering is over, because the job may write directly or because of an error.
func (o *Output) tryDirect() bool {
	if !o.inTurn && o.err == nil && o.order.turn.Load() == o.job {
		o.err = o.order.flush(&o.held)
		o.inTurn = true
	}
	return o.inTurn || o.err != nil
}

// Write implements [io.Writer]. It waits if too much output is buffered already.
func (o *Output) Write(p []byte) (n int, _ error) {
	for n < len(p) && !o.tryDirect() {
		if o.page == nil {
			o.page, o.err = o.order.await(o.job, true)
			continue
		}
		n += o.hold(p[n:])
	}
	if n < len(p) && o.err == nil {
		var written int
		written, o.err = o.order.w.Write(p[n:])
		n += written
	}
	return n, o.err
}

// hold copies as much of p as fits into the page, and returns how much that is.
func (o *Output) hold(p []byte) int {
	held, used := &o.held, len(o.page)
	if last := len(held.parts) - 1; last < 0 || held.parts[last].call != nil || used == 0 {
		held.parts = append(held.parts, part{data: o.page[used:]})
	}
	p = p[:min(len(p), pageSize-used)]
	last := &held.parts[len(held.parts)-1]
	last.data = append(last.data, p...)
	o.page = o.page[:used+len(p)]
	if len(o.page) == pageSize {
		// The other jobs that have parts in it are this worker's too, and so come earlier.
		held.pages = append(held.pages, o.page[:0])
		o.page = nil
	}
	return len(p)
}

// InTurn calls f at this point of the output: when all that comes before has been
// written, and nothing that comes after. That may be later, on another goroutine.
// Such calls never overlap with each other or with a write, so f may use the
// walk's writer and shared state. An error from f ends the walk.
func (o *Output) InTurn(f func() error) error {
	if len(o.held.parts) >= maxParts {
		o.err = o.AwaitTurn()
	}
	switch {
	case !o.tryDirect():
		o.held.parts = append(o.held.parts, part{call: f})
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
