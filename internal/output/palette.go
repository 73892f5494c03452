package output

import (
	"fmt"
	"strings"

	"github.com/fatih/color"
)

// A style is the escape sequences that go around some text. The zero style
// leaves it plain.
type style struct{ on, off string }

// A Palette is the styles of all parts of the output. The zero Palette has no colour.
type Palette struct {
	selectedMatch, contextMatch style
	selectedLine, contextLine   style
	name, number, offset        style
	separator                   style
	swapLines                   bool // rv: with -v, the two line styles change places
}

// Reset is the sequence that turns any colour off.
const Reset = "\x1b[m"

// eraseRest follows each change of colour, so that a background colour does not
// spill over the line when the terminal scrolls.
const eraseRest = "\x1b[K"

// parameters spells attributes as GNU grep does, with two digits each.
func parameters(attributes ...color.Attribute) string {
	spelled := make([]string, len(attributes))
	for i, attribute := range attributes {
		spelled[i] = fmt.Sprintf("%02d", attribute)
	}
	return strings.Join(spelled, ";")
}

// ValidParameters reports whether s can stand in a colour sequence.
func ValidParameters(s string) bool { return strings.Trim(s, "0123456789;") == "" }

// NewPalette returns GNU grep's colours, changed as spec says in the syntax of
// GREP_COLORS. Like GNU grep, it ignores what it does not know, and all from
// the first fault on.
func NewPalette(spec string) Palette {
	match := parameters(color.Bold, color.FgRed)
	colours := map[string]string{
		"ms": match, "mc": match,
		"fn": parameters(color.FgMagenta),
		"ln": parameters(color.FgGreen), "bn": parameters(color.FgGreen),
		"se": parameters(color.FgCyan),
	}
	erase, swapLines := eraseRest, false
	for setting := range strings.SplitSeq(spec, ":") {
		key, value, hasValue := strings.Cut(setting, "=")
		if hasValue && key == "" || !ValidParameters(value) {
			break
		}
		switch {
		case key == "rv":
			swapLines = true
		case key == "ne":
			erase = ""
		case key == "mt" && hasValue:
			colours["ms"] = value
			colours["mc"] = value
		case hasValue:
			colours[key] = value
		}
	}
	styleOf := func(key string) style {
		if colours[key] == "" {
			return style{}
		}
		return style{"\x1b[" + colours[key] + "m" + erase, Reset + erase}
	}
	return Palette{
		selectedMatch: styleOf("ms"), contextMatch: styleOf("mc"),
		selectedLine: styleOf("sl"), contextLine: styleOf("cx"),
		name: styleOf("fn"), number: styleOf("ln"), offset: styleOf("bn"),
		separator: styleOf("se"), swapLines: swapLines,
	}
}

func (s style) wrap(buf []byte, text string) []byte {
	buf = append(buf, s.on...)
	buf = append(buf, text...)
	return append(buf, s.off...)
}

// AppendAsNumber appends text in the colour of line numbers.
func (p *Palette) AppendAsNumber(buf []byte, text string) []byte { return p.number.wrap(buf, text) }
