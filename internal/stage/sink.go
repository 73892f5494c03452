package stage

import "github.com/sgrep/sgrep/search"

// A Sink receives what a search finds. Its functions are called one at a time,
// though not always on the same goroutine. Any may be nil. An error from one
// ends the search, which returns it.
type Sink struct {
	// Line gets the selected lines and their context, in order. Without it
	// the search only counts, and keeps no part of any line.
	Line func(*Line) error

	// Branch lets the lines of a large file be dealt with on all threads. It returns
	// a branch that gets some lines in place of Line. The branch may call wait, which
	// returns when all earlier lines have been merged.
	//
	// With it, Branch and Progress may be called during any other call.
	Branch func(wait func() error) Branch

	// Accept gets the first block of a file before it is searched. If it returns
	// false, the search ends with [ErrDeclined], and the file is where it was.
	Accept func(head []byte) bool

	// Progress gets the size of each block that is searched.
	Progress func(bytes int)

	// Idle is called before each read that may have to wait for its input:
	// the time to flush.
	Idle func() error

	// GaveUp gets the number of each line for which the matcher reached a
	// limit. If it could not tell whether the line matches, the line is not
	// selected. Without GaveUp, such a line ends the search with an error.
	GaveUp func(line int64, err *search.LimitError) error

	// Warn gets the first reason, if there is any, why a window of time may have selected
	// the wrong lines, and the number of the line that gave it. The search goes on.
	Warn func(line int64, reason error) error
}

// A Branch does the work of a [Sink] for a batch of lines while other threads do so
// for other batches. It keeps what it makes of them until it is merged, and is then
// used for another batch.
type Branch interface {
	// Line gets the lines of the batch, in order. If it would have to keep too much,
	// it can call wait, and after that merge itself as often as it likes.
	Line(*Line) error

	// Merge passes what the branch has kept on to its sink. It is called in the order
	// of the lines, and one at a time with the sink's Line, GaveUp and Doubt.
	Merge() error
}

// A Result sums up a search, or as much of it as was done before an error.
type Result struct {
	// Selected is the number of selected lines, or records.
	Selected int64

	// Hidden tells that the last of them was binary, and did not go to the sink.
	Hidden bool

	// End is the offset just after the last selected line, if that was the
	// one that reached [Options.MaxCount].
	End int64

	// Bytes and Lines are how much was searched.
	Bytes, Lines int64

	// Binary tells that the input turned out to be, from the offset BinaryAt of a NUL.
	Binary   bool
	BinaryAt int64

	// NotUTF8 tells that the input was seen to be text in some other encoding.
	NotUTF8 bool

	// Unsorted tells that a file was seen to break the promise of [Query.Sorted],
	// and was therefore searched whole.
	Unsorted bool
}
