package cli

import (
	"fmt"
	"os"

	"github.com/fatih/color"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/stream"
)

// resolveFormat settles how lines are printed, by the flags and by where they go.
func (s *settings) resolveFormat(c *config, console *console, terminator byte) {
	c.format = s.format
	c.format.Terminator, c.format.Invert = terminator, s.stream.Invert
	c.format.Required = len(s.log.and) > 0
	c.format.Separate = s.format.Separate && max(s.before, s.after, s.around) >= 0 && !s.stream.Passthru && !s.format.JSON
	c.format.Heading = s.format.Heading && !s.format.EachMatch && !s.format.JSON
	if c.format.JSON {
		return
	}
	c.format.Escape = console.terminal && !s.raw
	c.format.OnlyUTF8 = s.raw && !s.search.Bytes && s.stream.Binary != stream.BinaryIsText

	// NoColor covers NO_COLOR, TERM=dumb and output that is no terminal.
	if c.colour = s.colour == always || s.colour == automatic && !color.NoColor; !c.colour {
		return
	}
	spec := os.Getenv("GREP_COLORS")
	c.format.Palette = output.NewPalette(spec)
	if legacy := os.Getenv("GREP_COLOR"); legacy != "" && output.ValidParameters(legacy) {
		if palette := output.NewPalette("mt=" + legacy + ":" + spec); palette != c.format.Palette {
			c.format.Palette = palette
			c.warnings = append(c.warnings, fmt.Sprintf("GREP_COLOR='%s' is deprecated; use GREP_COLORS='mt=%[1]s'", legacy))
		}
	}
}
