package cli

import (
	"os"

	"golang.org/x/term"

	"github.com/sgrep/sgrep/internal/explain"
)

// pipeWidth is the width of a page that goes to no terminal.
const pipeWidth = 80

// page returns what --explain and --trace draw on.
func (c *config) page(console *console) explain.Page {
	width, _, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil || width == 0 {
		width = pipeWidth
	}
	return explain.Page{Out: console, Width: width, Colour: c.colour}
}
