package ripgrep

import (
	"errors"
	"os"
	"strings"

	"github.com/sgrep/sgrep/internal/input/ignore"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/walk"
)

// wordFileMessage is [Command.Word] for what a walk has to say.
func wordFileMessage(c *Command, m output.Message) (text string, known bool) {
	if faults, ok := errors.AsType[*ignore.FaultsError](m.Err); ok {
		return wordFaults(c, faults), true
	}
	switch {
	case !errors.Is(m.Err, walk.ErrLoop):
		return "", false
	case c.general.noMessages:
		return "", true
	}
	link := c.files.pathInWalk(m.Input)
	ancestor := sameAncestor(link)
	if c.files.implicitDot && ancestor == "." {
		ancestor = "./"
	}
	return "File system loop found: " + link + " points to an ancestor " + ancestor, true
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
