package cli

import (
	"fmt"
	"os"

	"github.com/fatih/color"

	"github.com/sgrep/sgrep/internal/output"
)

// wantsColour reports whether text is coloured. NoColor covers NO_COLOR, TERM=dumb and
// output that is no terminal.
func wantsColour(when output.When) bool {
	return when == output.Always || when == output.Auto && !color.NoColor
}

func paletteOfEnvironment() (_ output.Palette, warnings []string) {
	spec, legacy := os.Getenv("GREP_COLORS"), os.Getenv("GREP_COLOR")
	palette := output.NewPalette(spec)
	if legacy == "" || !output.ValidParameters(legacy) {
		return palette, nil
	}
	withLegacy := output.NewPalette("mt=" + legacy + ":" + spec)
	if withLegacy != palette {
		warnings = append(warnings, fmt.Sprintf("GREP_COLOR='%s' is deprecated; use GREP_COLORS='mt=%[1]s'", legacy))
	}
	return withLegacy, warnings
}
