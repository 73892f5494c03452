package pipeline

import (
	"context"
	"errors"
)

// A lifetime is the two ways in which a run can end early.
type lifetime struct {
	// When ending is done, inputs end and what was found is put out.
	ending context.Context
	end    context.CancelCauseFunc

	// When aborted is done, ending is too, and nothing more is wanted.
	aborted context.Context
	abort   context.CancelCauseFunc
}

// newLifetime returns the lifetime of a run that ends with ctx.
func newLifetime(ctx context.Context) (_ *lifetime, release func()) {
	l := new(lifetime)
	l.ending, l.end = context.WithCancelCause(ctx)
	aborted, abort := context.WithCancelCause(context.WithoutCancel(ctx))
	l.aborted = aborted
	l.abort = func(cause error) {
		abort(cause)
		l.end(cause)
	}
	return l, func() { l.abort(nil) }
}

// ended reports whether err comes from the end of the run.
func (l *lifetime) ended(err error) bool {
	cause := context.Cause(l.ending)
	return cause != nil && errors.Is(err, cause)
}

// abortOn aborts the run if there is an error, unless that only echoes its end.
func (l *lifetime) abortOn(err error) {
	if err != nil && !errors.Is(err, errStopped) {
		l.abort(err)
	}
}
