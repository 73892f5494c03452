package explain

import (
	"bufio"
	"errors"
	"io"
	"os"

	"github.com/sgrep/sgrep/internal/input"
)

// A ReadError is a failure to read the input of a trace.
type ReadError struct{ Cause error }

func (e *ReadError) Error() string { return e.Cause.Error() }

// read gives use the text to trace: the input, decoded as for a search, without
// one final newline.
func (t *Trace) read(use func(text io.Reader) error) (err error) {
	file := t.Operand.File
	defer func() {
		if err != nil {
			err = &ReadError{err}
		}
	}()
	if t.Operand.IsPath {
		file, err = os.Open(t.Operand.Name)
		if err != nil {
			return err
		}
		defer file.Close()
	}
	decoding := t.Decoding
	decoding.SplitAtCR = false // a trace has no lines
	// Even a pipe is read in full blocks, so that it gives the counts that a file does.
	content, err := decoding.Open(&input.Input{ReadCloser: file})
	if err != nil {
		return err
	}
	defer content.Close()
	return use(newlineTrimmer{bufio.NewReader(content)})
}

// A newlineTrimmer reads all but one final newline.
type newlineTrimmer struct{ text *bufio.Reader }

func (c newlineTrimmer) Read(p []byte) (int, error) {
	n, err := c.text.Read(p)
	if n == 0 || p[n-1] != '\n' {
		return n, err
	}
	if err == nil {
		_, err = c.text.Peek(1)
	}
	if errors.Is(err, io.EOF) {
		n--
	}
	return n, err
}
