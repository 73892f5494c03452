package ripgrep

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"

	"github.com/sgrep/sgrep/internal/input/convert"
	"github.com/sgrep/sgrep/internal/input/ignore"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/walk"
)

// wordFileMessage is [Command.Word] for what a walk or a converter has to say.
func wordFileMessage(c *Command, m output.Message) (text string, known bool) {
	if faults, ok := errors.AsType[*ignore.FaultsError](m.Err); ok {
		return wordFaults(c, faults), true
	}
	switch {
	case errors.Is(m.Err, walk.ErrLoop):
		text = c.files.wordLoop(m.Input)
	case c.files.input.converter != "":
		text = wordConverterError(m.Input, m.Err)
	}
	if c.general.noMessages {
		return "", text != ""
	}
	return text, text != ""
}

func (f *fileSettings) wordLoop(name string) string {
	link := f.pathInWalk(name)
	ancestor := sameAncestor(link)
	if f.implicitDot && ancestor == "." {
		ancestor = "./"
	}
	return "File system loop found: " + link + " points to an ancestor " + ancestor
}

// wordConverterError returns nothing for any other error.
func wordConverterError(name string, err error) string {
	if e, ok := errors.AsType[*convert.StartError](err); ok {
		cause := e.Cause
		if errors.Is(cause, exec.ErrNotFound) {
			cause = syscall.ENOENT
		}
		return fmt.Sprintf("%s: preprocessor command could not start: '%q %q': %s", name, e.Program, name, describe(cause))
	}
	e, ok := errors.AsType[*convert.ExitError](err)
	if !ok {
		return ""
	}
	complaint := "<stderr is empty>"
	if e.Complaint != "" {
		rule := strings.Repeat("-", 79)
		complaint = strings.Join([]string{"", rule, e.Complaint, rule}, "\n")
	}
	return fmt.Sprintf("%s: preprocessor command failed: '%q %q': %s", name, e.Program, name, complaint)
}

// wordFaults returns a line for each, or nothing if they are not shown. Those that change the status are shown like any failure.
func wordFaults(c *Command, e *ignore.FaultsError) string {
	if c.general.noMessages || c.files.ignore.noMessages && !e.Above {
		return ""
	}
	lines := make([]string, len(e.Faults))
	for i, fault := range e.Faults {
		fault.Cause = errors.New(describe(fault.Cause))
		lines[i] = fault.String()
	}
	return strings.Join(lines, "\n")
}

// pathInWalk returns what an input is called in a message. A link or a directory keeps the ./ that a file loses.
func (f *fileSettings) pathInWalk(name string) string {
	if info, err := os.Lstat(name); f.implicitDot && err == nil && !info.Mode().IsRegular() && name != "." {
		return "./" + name
	}
	return name
}

// sameAncestor returns the nearest directory above a path that is the same as the path itself.
func sameAncestor(path string) string {
	target, err := os.Stat(path)
	for err == nil && strings.Contains(path, "/") {
		path = path[:strings.LastIndexByte(path, '/')]
		if info, err := os.Stat(path + "/"); err == nil && os.SameFile(info, target) {
			break
		}
	}
	return path
}
