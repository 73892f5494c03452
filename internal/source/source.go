// Package source opens the inputs that are not plain files: sockets, HTTP and
// WebSocket URLs, senders to a listener, and files that are followed as they grow.
//
// Each becomes a reader of lines. Whatever happens underneath, such as a resumed
// download, a new connection or a rotated log, the search sees one stream and
// keeps its state. A read that waits ends when the context of the call that made
// the input does.
package source

import (
	"io"
	"io/fs"
)

// An Input is something to search.
type Input struct {
	io.ReadCloser

	// Name is what to call it in the output. It holds no secret.
	Name string

	// Unfinished, if set, reports whether it has a known end that has not been
	// reached, so that to stop now would lose some of it.
	Unfinished func() bool

	// Size is its length in bytes, if that is known, and else not positive.
	Size int64

	// Decoded tells that it is UTF-8 already, unless it is compressed.
	Decoded bool

	// Framed tells that a NUL ends a line, as some senders of syslog have it.
	Framed bool

	// Info describes the file that it starts with, if it is one.
	Info fs.FileInfo
}

// A Reporter is told of events that do not end an input. It may be called from
// any goroutine.
type Reporter interface {
	// Notice tells of something that loses no input.
	Notice(name, event string)

	// Trouble tells that some input is lost.
	Trouble(name string, err error)
}

// A lineEnder remembers whether a stream is in the middle of a line, so that what
// comes from two places is never joined into one.
type lineEnder struct {
	terminator byte
	midLine    bool
}

func (e *lineEnder) saw(data []byte) {
	if len(data) > 0 {
		e.midLine = data[len(data)-1] != e.terminator
	}
}

// endLine puts a terminator into p if one is needed, and returns its length.
func (e *lineEnder) endLine(p []byte) int {
	if !e.midLine || len(p) == 0 {
		return 0
	}
	p[0], e.midLine = e.terminator, false
	return 1
}
