package table

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/output"
)

// maxShown is how many bytes of a text a terminal can be shown parts of.
const maxShown = 4 << 10

// shown returns a cell as a terminal gets it, if there is room.
func (c *Cell) shown(column *Column) string {
	switch {
	case c.Kind == Instant:
		return c.Time.Format(cmp.Or(column.Layout, time.DateTime))
	case c.Kind == Missing && column.Numbers:
		return "-"
	case c.Kind == Missing:
		return "(none)"
	case c.Kind != Number:
		return shownText(c.Text)
	case c.Unit == Seconds:
		return shownDuration(c.Amount)
	case c.Unit == Bytes:
		return shownSize(c.Amount)
	case c.Unit == Share:
		return shownShare(c.Amount)
	}
	return shownNumber(string(c.Text), c.Amount)
}

func shownText(text []byte) string {
	escaped := string(output.AppendEscaped(nil, string(text[:min(len(text), maxShown)])))
	if len(text) > maxShown {
		escaped += ellipsis
	}
	return strings.ReplaceAll(escaped, "\t", "  ")
}

// shownNumber keeps all digits of a whole number, and rounds a long fraction.
func shownNumber(digits string, amount float64) string {
	const maxDecimals = 3
	whole, fraction, _ := strings.Cut(digits, ".")
	switch {
	case len(fraction) <= maxDecimals:
		return digits
	case math.Abs(amount) < 1:
		return strconv.FormatFloat(amount, 'g', maxDecimals, 64)
	case math.Abs(amount) > 1e12: // a float has not all its digits
		return whole + "." + fraction[:maxDecimals]
	}
	return strconv.FormatFloat(amount, 'f', maxDecimals, 64)
}

// shownShare never rounds to nothing or to all.
func shownShare(share float64) string {
	switch percent := 100 * share; {
	case percent > 0 && percent < 0.1:
		return strconv.FormatFloat(percent, 'f', int(math.Ceil(-math.Log10(percent))), 64) + "%"
	case percent > 99.9 && percent < 100:
		return ">99.9%"
	default:
		return strconv.FormatFloat(percent, 'f', 1, 64) + "%"
	}
}

// A scale is a unit, and how many of the base unit it is.
type scale struct {
	name string
	size float64
}

func shownDuration(seconds float64) string {
	return scaled(seconds, []scale{{"ns", 1e-9}, {"us", 1e-6}, {"ms", 1e-3}, {"s", 1}, {"min", 60}, {"h", 3600}, {"d", 86400}})
}

func shownSize(size float64) string {
	return scaled(size, []scale{{"B", 1}, {"KiB", 1 << 10}, {"MiB", 1 << 20}, {"GiB", 1 << 30}, {"TiB", 1 << 40}, {"PiB", 1 << 50}})
}

// scaled gives three digits or more of an amount, in the largest unit that it reaches.
func scaled(amount float64, scales []scale) string {
	if amount == 0 {
		return "0"
	}
	unit := scales[0]
	for _, larger := range scales {
		if math.Abs(amount) >= larger.size {
			unit = larger
		}
	}
	amount /= unit.size
	if size := math.Abs(amount); size >= 100 && size < 1e9 {
		return strconv.FormatFloat(amount, 'f', 0, 64) + " " + unit.name
	}
	return strconv.FormatFloat(amount, 'g', 3, 64) + " " + unit.name
}
