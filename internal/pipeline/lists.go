package pipeline

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"iter"
	"os"
	"strings"

	"github.com/sgrep/sgrep/internal/input"
	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/output"
)

var (
	errNULInList = errors.New("the list has a NUL byte, which no name can; for names that end with one, give --files0-from")
	errLongName  = errors.New("the list has a name of more than 64 KiB")
)

// A List is a file with the paths to search.
type List struct {
	Operand         // a Path, or Inherited
	Terminator byte // of each path
}

// A listReader reads the lists while their paths are searched.
type listReader struct {
	config  *Config
	filter  *filefilter.Filter
	life    *lifetime
	console *output.Shared
}

// paths yields those of all lists, until ctx or the run ends.
func (r *listReader) paths(ctx context.Context) iter.Seq[string] {
	return func(yield func(string) bool) {
		reading, cancel := context.WithCancel(ctx)
		defer cancel()
		defer context.AfterFunc(r.life.ending, cancel)()
		for _, list := range r.config.Lists {
			more, err := r.read(reading, list, yield)
			switch {
			case ctx.Err() != nil || !more:
				return
			case err != nil && reading.Err() != nil:
				r.console.Report(output.Message{Input: list.Name, Err: r.life.cutShort(), Failure: true})
				return
			case err != nil:
				r.console.Report(output.Message{Input: list.Name, Err: &ListError{err}, Failure: true})
			}
		}
	}
}

// read reports whether more paths are wanted.
func (r *listReader) read(ctx context.Context, list List, yield func(string) bool) (more bool, err error) {
	file := list.File
	if list.Kind == Path {
		file, err = openUntil(ctx, func() (*os.File, error) { return os.Open(list.Name) })
		if err != nil {
			return true, err
		}
		defer file.Close()
	}
	// A list of lines is text that an editor or another system may have saved.
	isText := list.Terminator == '\n' && r.config.Decoding.Marks
	decoding := decode.Options{Marks: isText}
	content, err := decoding.Open(&input.Input{ReadCloser: input.Interruptible(ctx, file), Pace: input.Live})
	if err != nil {
		return true, err
	}
	defer content.Close()
	for names := bufio.NewReaderSize(content, 64<<10); err == nil; {
		var name []byte
		name, err = names.ReadSlice(list.Terminator)
		path := string(bytes.TrimSuffix(name, []byte{list.Terminator}))
		if isText {
			path = strings.TrimSuffix(path, "\r")
		}
		switch {
		case strings.Contains(path, "\x00"):
			return true, errNULInList
		case errors.Is(err, bufio.ErrBufferFull):
			return true, errLongName
		case err != nil && !errors.Is(err, io.EOF):
			return true, err
		case path != "" && r.filter.KeepListed(path) && !yield(path):
			return false, nil
		}
	}
	return true, nil
}
