package cli

import (
	"fmt"
	"os"

	"github.com/fatih/color"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage"
)

// resolveOutput settles how lines are printed, by the flags and by where they go.
func (s *settings) resolveOutput(console *console) {
	c := &s.config
	c.OutputFile = console.regularFile()
	c.Progress = !s.noProgress && c.Output.Report != output.FirstAnswer && console.errTerminal
	c.Output.LineBuffered = c.Output.LineBuffered || console.terminal

	f := &c.Output.Format
	f.Numbers = f.Numbers || f.Columns || s.json()
	f.Separate = f.Separate && s.context.given() && !c.Select.Passthru && !s.json()
	f.Heading = f.Heading && !f.EachMatch && !s.json()
	if s.json() {
		return
	}
	f.Escape = console.terminal && !s.raw
	f.OnlyUTF8 = s.raw && !s.search.Bytes && c.Select.Binary != stage.BinaryIsText
	if s.coloured() {
		f.Palette = s.palette()
		f.Links = s.links
	}
}

// coloured reports whether the output has colour. NoColor covers NO_COLOR, TERM=dumb and
// output that is no terminal.
func (s *settings) coloured() bool {
	return !s.json() && (s.colour == output.Always || s.colour == output.Auto && !color.NoColor)
}

func (s *settings) palette() output.Palette {
	spec, legacy := os.Getenv("GREP_COLORS"), os.Getenv("GREP_COLOR")
	palette := output.NewPalette(spec)
	if legacy == "" || !output.ValidParameters(legacy) {
		return palette
	}
	withLegacy := output.NewPalette("mt=" + legacy + ":" + spec)
	if withLegacy != palette {
		s.warnings = append(s.warnings, fmt.Sprintf("GREP_COLOR='%s' is deprecated; use GREP_COLORS='mt=%[1]s'", legacy))
	}
	return withLegacy
}
