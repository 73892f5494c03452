package convert

import (
	"errors"
	"fmt"
	"io/fs"
	"os/exec"
	"syscall"
)

// A StartError tells that a converter could not be started. It does not wrap its cause, which would pass
// for one of the file.
type StartError struct {
	Program string
	Cause   error
}

// Error gives the causes that the system leaves open. A program with a path has been found before.
func (e *StartError) Error() string {
	cause := e.Cause.Error()
	switch {
	case errors.Is(e.Cause, exec.ErrNotFound):
		cause = "there is no such program on the PATH"
	case errors.Is(e.Cause, syscall.ENOEXEC):
		cause = "it is not a program; a script needs a first line such as #!/bin/sh"
	case errors.Is(e.Cause, fs.ErrNotExist):
		cause = "its interpreter is missing; look at its first line, and for a CR at the end of that"
	}
	return fmt.Sprintf("the converter %s cannot be started: %s", e.Program, cause)
}

// An ExitError tells that a converter has failed. Like a [StartError], it wraps nothing.
type ExitError struct {
	Program   string
	Cause     error
	Complaint string // the start of its standard error, without white space around it
}

func (e *ExitError) Error() string {
	message := fmt.Sprintf("the converter %s failed: %v", e.Program, e.Cause)
	if e.Complaint != "" {
		message += fmt.Sprintf(": %q", e.Complaint)
	}
	return message
}
