package stamp

import (
	"errors"
	"fmt"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// A Layout is a strftime layout that has only the directives of [civil.readField].
type Layout string

// The directives that only the known formats have. So are %1, %2 and %3, for the numbers
// of a date whose order is not known.
const (
	recentEpoch = "%~" // a number that could be a time of this century
	tai64n      = "%@"
	dotNetDate  = "%/" // /Date(1772373605000+0100)/
	severity    = "%!" // klog's letter
	ordinalDay  = "%o" // a day, which may be written as 1st
)

// ParseLayout checks a strftime layout, and expands shorthands such as %F.
func ParseLayout(layout string) (Layout, error) {
	synonyms := map[byte]string{
		'F': "%Y-%m-%d", 'D': "%m/%d/%y", 'T': "%H:%M:%S", 'R': "%H:%M", 'r': "%I:%M:%S %p", 'n': " ", 't': " ",
		'e': "%d", 'k': "%H", 'l': "%I", 'h': "%b", 'B': "%b", 'A': "%a", 'P': "%p", 'N': "%f", 'L': "%f",
	}
	var out strings.Builder
	used := make(map[byte]bool)
	for {
		before, rest, found := strings.Cut(layout, "%")
		out.WriteString(before)
		if !found {
			break
		}
		// Padding and widths make no difference to reading.
		layout = strings.TrimLeft(rest, "-_^:0123456789")
		if layout == "" {
			return "", errors.New("it ends in the middle of a % directive")
		}
		spelled, ok := synonyms[layout[0]]
		if !ok {
			spelled = "%" + layout[:1]
			if strings.IndexByte("YymbdjaHIpMSfzZs%", layout[0]) < 0 {
				return "", fmt.Errorf("unknown directive %%%c", []rune(layout)[0])
			}
		}
		for i := 1; i < len(spelled); i += 3 {
			used[spelled[i]] = true
		}
		out.WriteString(spelled)
		layout = layout[1:]
	}
	year := used['Y'] || used['y']
	month := used['m'] || used['b']
	hour := used['H'] || used['I']
	switch {
	case used['s']:
	case month != used['d'], year && !month && !used['j']:
		return "", errors.New("a date needs both a month (%m or %b) and a day (%d)")
	case !month && !used['j'] && !hour:
		return "", errors.New("it has neither a date nor a time, such as %Y-%m-%d %H:%M:%S")
	case used['I'] && !used['p']:
		return "", errors.New("%I needs %p, for AM or PM")
	}
	return Layout(out.String()), nil
}

// read reads a timestamp from the start of text, and returns the rest. A space in the
// layout stands for any number of blanks, seconds may have a fraction, and a name may end with a dot.
func (l Layout) read(text []byte, c *civil) (rest []byte, ok bool) {
	*c = civil{}
	rest, ok = l.readFields(text, c)
	return rest, ok && c.valid() && (len(rest) == 0 || !ascii.IsDigit(rest[0]) || !l.endsWithDirective())
}

// readFields adds to c, and does not mind what follows.
func (l Layout) readFields(text []byte, c *civil) (rest []byte, ok bool) {
	for i := 0; i < len(l); i++ {
		switch {
		case len(text) == 0:
			return nil, false
		case l[i] == '%':
			i++
			text, ok = c.readField(l[i], text)
			if !ok {
				return nil, false
			}
			if (l[i] == 'b' || l[i] == 'a') && ascii.At(text, 0) == '.' && !strings.HasPrefix(string(l[i+1:]), ".") { // of an abbreviation
				text = text[1:]
			}
			if (l[i] == 'S' || l[i] == 's' || l[i] == recentEpoch[1]) && !l[i+1:].startsWithFraction() {
				text = c.readOptionalFraction(text)
			}
			if (l[i] == 'S' || l[i] == 'M' && i+1 == len(l)) && !c.twelveHour {
				text = c.readOptionalAMPM(text)
			}
		case l[i] == ' ' && (len(trimSpaces(text)) < len(text) || i > 0 && l[i-1] == ' '):
			text = trimSpaces(text)
		case l[i] == text[0]:
			text = text[1:]
		default:
			return nil, false
		}
	}
	return text, true
}

func (l Layout) startsWithFraction() bool {
	return len(l) >= 3 && (l[0] == '.' || l[0] == ',') && l[1] == '%'
}

func (l Layout) endsWithDirective() bool { return len(l) >= 2 && l[len(l)-2] == '%' }

// mayFollowNumber reports whether the layout, which starts with a number, can have c after it.
func (l Layout) mayFollowNumber(c byte) bool {
	next := l[len("%Y")]
	return next == c || next == ' ' && ascii.IsBlank(c) || ascii.IsLetter(c) && (next == '%' || l[:len(ordinalDay)] == ordinalDay)
}
