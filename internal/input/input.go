// Package input has the one type that stands for everything that is searched: files,
// pipes, members of archives, sockets, downloads and followed files.
//
// The packages below it make inputs (network, follow), turn them into others
// (decode, archive), or say which files become one (filefilter, glob, ignore).
package input

import (
	"io"
	"io/fs"
	"time"

	"golang.org/x/text/encoding"
)

// An Input is something to search, and what is known of it.
type Input struct {
	io.ReadCloser

	// File is the same as the reader if that can seek, and nil otherwise.
	File File

	// Name is what to call it in the output. It holds no secret.
	Name string

	// Path is that of the file that it is, if it was opened by one.
	Path string

	// Operand tells that the user has named this very input, and no directory, archive
	// or listener that has it.
	Operand bool

	// Info describes the file that it is or starts with, if that has been looked up.
	Info fs.FileInfo

	// Changed is when it was last written to. Zero means now.
	Changed time.Time

	// Size is its length in bytes, if that is known, and else not positive.
	Size int64

	Pace Pace

	// Arrived, if set, reports whether the next read of a live input would return at once.
	Arrived func() bool

	// Unfinished, if set, reports whether it has a known end that has not been
	// reached, so that to stop now would lose some of it.
	Unfinished func() bool

	// Earlier, if set, opens the text that its file has before it, which is not to be searched.
	Earlier func() (io.ReadCloser, error)

	// Decoded tells that it is UTF-8 already, unless it is compressed.
	Decoded bool

	// Conversion is the first thing that was done to its bytes to get the text that the reader gives.
	Conversion Conversion

	// Encoding is what its source says that its text is in, or nil for UTF-8 or nothing.
	Encoding encoding.Encoding

	// Framed tells that a NUL ends a line, as some senders of syslog have it.
	Framed bool

	// Depth is the number of archives around it.
	Depth int

	// Fetched tells that each byte that is read has to be fetched from a store, so that little else than the part is.
	Fetched bool

	// Part is how much of it is wanted.
	Part Part
}

// A File is a reader that can be read again, and from several threads.
type File interface {
	io.ReadSeeker
	io.ReaderAt
}

// An Expecter is a file whose bytes take long to come, unless it is told early which are wanted.
type Expecter interface {
	// Expect tells that the bytes between two offsets are going to be read, in order. It does not wait.
	Expect(from, to int64)
}

// Expect tells a file of coming reads, if that helps it. It may be a section of one.
func Expect(file io.ReaderAt, from, to int64) {
	switch file := file.(type) {
	case Expecter:
		file.Expect(from, to)
	case *io.SectionReader:
		outer, start, size := file.Outer()
		Expect(outer, start+from, start+min(to, size))
	}
}

// A Part is a range of offsets in a file. The zero Part is all of it.
type Part struct{ From, To int64 }

// A Pace says whether an input may keep its reader waiting.
type Pace uint8

// The paces.
const (
	Ready     Pace = iota // it never does, like a file, and is read in full blocks
	Live                  // it may, so each read is searched at once
	OneOfMany             // it is live beside very many others, and gets small buffers
)

// A Conversion makes an input's text differ from its bytes.
type Conversion uint8

// The conversions.
const (
	Unconverted Conversion = iota
	ByProgram
	Decompressed
	Transcoded
	Stripped // of escape sequences
	SplitAtCR
)

// A Reporter is told of events that do not end an input. It may be called from
// any goroutine.
type Reporter interface {
	// Notice tells of something that loses no input.
	Notice(name, event string)

	// Trouble tells that some input is lost.
	Trouble(name string, err error)
}
