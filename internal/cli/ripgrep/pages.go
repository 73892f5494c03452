package ripgrep

import (
	"fmt"
	"io"
)

// Release is the version of ripgrep whose command line this is.
const Release = "15.2.0"

// WritePage writes what the command asks for in place of a search. It reports whether there is such a thing.
func (c *Command) WritePage(w io.Writer, version string) (bool, error) {
	switch {
	case c.general.page != noPage:
		fmt.Fprintf(w, "ripgrep %s command line, by sgrep %s\n", Release, version)
	case c.mode == listTypes:
		return true, writeTypes(c, w)
	default:
		return false, nil
	}
	return true, nil
}

// NoMessages reports whether inputs that cannot be read go unnamed.
func (c *Command) NoMessages() bool { return c.general.noMessages }
