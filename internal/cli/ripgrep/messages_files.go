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
	if fault, ok := errors.AsType[ignore.Fault](m.Err); ok {
		return wordFault(c, fault), true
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

// wordFault returns nothing for one that is not shown. One that changes the status is shown like any failure.
func wordFault(c *Command, fault ignore.Fault) string {
	if c.general.noMessages || c.files.ignore.noMessages && !fault.Above {
		return ""
	}
	fault.Cause = errors.New(describe(fault.Cause))
	return fault.Error()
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
