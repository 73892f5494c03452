package ripgrep

import (
	"errors"
	"fmt"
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

const debugPrefix = "DEBUG: "

// Notes returns what is to be said on standard error before anything is searched.
func (c *Command) Notes() []string {
	switch d := &c.defaults; {
	case d.err != nil && !c.general.noMessages:
		return []string{fmt.Sprintf("failed to read the file specified in %s: %s: %s", configVariable, d.path, describe(d.err))}
	case d.args != nil && c.general.debug:
		return []string{fmt.Sprintf("%s%s gives the arguments %q", debugPrefix, d.path, d.args)}
	}
	return nil
}

// WriteError words a failure to write the output.
func WriteError(cause error) error { return errors.New("write error: " + describe(cause)) }

// describe words an error of the system as ripgrep does: "Permission denied (os error 13)".
func describe(err error) string {
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		return fmt.Sprintf("%s (os error %d)", fsys.Describe(err), uint(errno))
	}
	return fsys.Describe(err)
}
