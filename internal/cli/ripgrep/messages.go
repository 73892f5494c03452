package ripgrep

import (
	"errors"
	"fmt"
	"strings"
	"syscall"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// Word returns the line for a message about an input, or nothing if it is not shown. It reports
// false for a message that ripgrep has no words for.
func (c *Command) Word(m output.Message) (text string, known bool) {
	if text, known := wordFileMessage(c, m); known {
		return text, true
	}
	_, ofSystem := errors.AsType[syscall.Errno](m.Err)
	switch {
	case !ofSystem || !m.Failure || m.Line > 0:
		return "", false
	case c.general.noMessages:
		return "", true
	}
	return c.files.pathInWalk(m.Input) + ": " + describe(m.Err), true
}

// NoMessages reports whether inputs that cannot be read go unnamed.
func (c *Command) NoMessages() bool { return c.general.noMessages }

// WriteError words a failure to write the output.
func WriteError(cause error) error { return errors.New("write error: " + describe(cause)) }

// describe words an error of the system as ripgrep does: "Permission denied (os error 13)".
func describe(err error) string {
	err = fsys.Cause(err)
	errno, ok := errors.AsType[syscall.Errno](err)
	if !ok {
		return err.Error()
	}
	cause := errno.Error()
	return strings.Replace(err.Error(), cause, fmt.Sprintf("%s%s (os error %d)", strings.ToUpper(cause[:1]), cause[1:], uint(errno)), 1)
}
