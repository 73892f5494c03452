package cli

import (
	"bufio"
	"errors"
	"io"
	"os"

	"github.com/sgrep/sgrep/internal/input/decode"
)

// A readError is a failure to read the input of a trace.
type readError struct {
	name  string
	cause error
}

func (e readError) Error() string { return e.name + ": " + describe(e.cause) }

// read gives use the text to trace: the input, decoded as for a search, without
// one final newline.
func (t *tracing) read(use func(text io.Reader) error) (err error) {
	operand, file := t.roots[0], os.Stdin
	defer func() {
		if err != nil {
			err = readError{t.nameOfOperand(operand), err}
		}
	}()
	if operand != stdinOperand {
		if file, err = os.Open(operand); err != nil {
			return err
		}
		defer file.Close()
	}
	decoding := t.decoding
	decoding.SplitAtCR = false // a trace has no lines
	// Even a pipe is read in full blocks, so that it gives the counts that a file does.
	content, err := decoding.Open(file, decode.Ready)
	if err != nil {
		return err
	}
	defer content.Close()
	return use(chomper{bufio.NewReader(content)})
}

// A chomper reads all but one final newline.
type chomper struct{ input *bufio.Reader }

func (c chomper) Read(p []byte) (int, error) {
	n, err := c.input.Read(p)
	if n == 0 || p[n-1] != '\n' {
		return n, err
	}
	if err == nil {
		_, err = c.input.Peek(1)
	}
	if errors.Is(err, io.EOF) {
		n--
	}
	return n, err
}
