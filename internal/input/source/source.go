// Package source has the kinds of thing that a search can be asked to read, and the listing
// that they make together.
//
//	source       adds to the listing
//	[Path]       a root of the walk; under [Follow], a followed name or a live pipe
//	[Inherited]  a root with its own way to open; under Follow, a live pipe
//	[Reader]     a root with its own way to open
//	[URL]        a live task that dials, and a root in case it is a download
//	[Listener]   a live task
//	[List]       further roots, while the walk is under way
//	a bucket     a name in the [Store], whose files become roots while the walk is under way
//
// Roots are searched in their order. Live tasks run beside them, from the start.
package source

import (
	"context"
	"io"
	"os"

	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/input"
)

// A Source is something that the user has asked to be searched. It is plain data.
type Source interface {
	// Info tells what is known without opening it.
	Info() Info

	// AddTo puts its inputs on the listing of one run. It does nothing that may wait.
	AddTo(*Listing)
}

// Info describes a source.
type Info struct {
	Name   string   // in the output; it holds no secret
	IsPath bool     // whether the name is that of a file or a tree
	File   *os.File // if it is a file that is open already
	How    string   // if it is neither, how it is searched, in words

	// Claim is what it needs of the other options, and denies to them.
	Claim conflict.Claim
}

// A Host is the run, as its sources see it.
type Host struct {
	input.Reporter

	// When Ending is done, inputs end. When Aborted is, nothing more is wanted of them.
	Ending, Aborted context.Context

	// Search searches a live input beside all others, and closes it. It reports whether the
	// search has ended as the input is binary.
	Search func(*input.Input) (binary bool)

	// StartAt, if set, returns the offset from which a followed file needs to be read.
	StartAt func(*io.SectionReader) int64

	// CaughtUp is called when what the followed files had at the start has been searched.
	CaughtUp func()
}

// A CutShortError tells that the run ended before an input that has an end was read to it.
type CutShortError struct{ Cause error }

func (e *CutShortError) Error() string { return "cut short by " + e.Cause.Error() }

func (e *CutShortError) Unwrap() error { return e.Cause }

// CutShort returns that error for a run whose context has ended.
func CutShort(ending context.Context) error { return &CutShortError{context.Cause(ending)} }
