package source

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"iter"
	"os"
	"strings"

	"github.com/sgrep/sgrep/internal/conflict"
	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/decode/unpack"
)

var (
	// ErrNULInList is the cause of a [ListError] for a list of lines.
	ErrNULInList = errors.New("the list has a NUL byte, which no name can")

	errLongName       = errors.New("the list has a name of more than 64 KiB")
	errCompressedList = errors.New("the list is compressed; decompress it into a pipe")
	errLinesInList    = errors.New("the list has lines and no NUL byte; for a name on each line, give --files-from")
)

// A ListError tells that a list of paths could not be read to its end.
type ListError struct{ Cause error }

func (e *ListError) Error() string { return e.Cause.Error() }

// A List is a file with the paths to search. They come after all other roots, and it is read
// while they are searched.
type List struct {
	Name       string   // its path, unless it is open already
	File       *os.File // if it is
	Terminator byte     // of each path
	URLs       bool     // whether it may also have names in the [Store]
}

// Info implements [Source].
func (s List) Info() Info {
	denies := conflict.NamedFiles | conflict.OwnWaits | conflict.FixedInputs
	claim := conflict.Claim{Option: "files-from", Denies: denies}
	if s.Terminator == 0 {
		claim.Option = "files0-from"
	}
	return Info{Name: s.Name, How: "a list of paths", Claim: claim}
}

// AddTo implements [Source].
func (s List) AddTo(l *Listing) { l.lists = append(l.lists, s) }

// listedPaths yields those of all lists, until ctx or the run ends. It calls idle before it may wait for more, which
// reports whether those are wanted.
func listedPaths(ctx context.Context, l *Listing, host *Host, idle func() bool) iter.Seq[string] {
	return func(yield func(string) bool) {
		reading, cancel := context.WithCancel(ctx)
		defer cancel()
		defer context.AfterFunc(host.Ending, cancel)()
		for _, list := range l.lists {
			more, err := list.read(reading, l.opts.Decoding.Marks, idle, func(path string) bool { return !l.filter.KeepListed(path) || yield(path) })
			switch {
			case ctx.Err() != nil || !more:
				return
			case err != nil && reading.Err() != nil:
				host.Trouble(list.Name, CutShort(host.Ending))
				return
			case err != nil:
				host.Trouble(list.Name, &ListError{err})
			}
		}
	}
}

// read reports whether more paths are wanted.
func (s List) read(ctx context.Context, decodes bool, idle func() bool, yield func(string) bool) (more bool, err error) {
	file := s.File
	if file == nil {
		file, err = OpenUntil(ctx, func() (*os.File, error) { return os.Open(s.Name) })
		if err != nil {
			return true, err
		}
		defer file.Close()
	}
	// A list of lines is text that an editor or another system may have saved.
	isText := s.Terminator == '\n' && decodes
	decoding := decode.Options{Marks: isText}
	content, err := decoding.Open(&input.Input{ReadCloser: input.Interruptible(ctx, file), Pace: input.Live})
	if err != nil {
		return true, err
	}
	defer content.Close()
	names := bufio.NewReaderSize(content, 64<<10)
	for first := true; err == nil; first = false {
		var name []byte
		name, err = names.ReadSlice(s.Terminator)
		path := string(bytes.TrimSuffix(name, []byte{s.Terminator}))
		if isText {
			path = strings.TrimSuffix(path, "\r")
		}
		switch {
		case first && unpack.Compressed(name) && !exists(path):
			return true, errCompressedList
		case first && err != nil && strings.Contains(path, "\n") && !exists(path):
			return true, errLinesInList
		case strings.Contains(path, "\x00"):
			return true, ErrNULInList
		case errors.Is(err, bufio.ErrBufferFull):
			return true, errLongName
		case err != nil && !errors.Is(err, io.EOF):
			return true, err
		case path != "" && !yield(path), names.Buffered() == 0 && !idle():
			return false, nil
		}
	}
	return true, nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
