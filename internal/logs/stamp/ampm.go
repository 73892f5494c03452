package stamp

import (
	"strings"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// cutAMPM reads PM, p.m. or p. m., or the same for AM, in any letter case or in Greek.
func cutAMPM(text []byte) (pm bool, rest []byte, ok bool) {
	if ascii.At(text, 0) >= utf8.RuneSelf {
		return cutGreekAMPM(text)
	}
	first := ascii.At(text, 0) | 0x20
	if first != 'a' && first != 'p' {
		return false, nil, false
	}
	rest = text[1:]
	dotted := ascii.At(rest, 0) == '.'
	if dotted {
		rest = trimSpaces(rest[1:])
	}
	if ascii.At(rest, 0)|0x20 != 'm' {
		return false, nil, false
	}
	rest = rest[1:]
	if dotted && ascii.At(rest, 0) == '.' {
		rest = rest[1:]
	}
	return first == 'p', rest, true
}

func cutGreekAMPM(text []byte) (pm bool, rest []byte, ok bool) {
	for _, half := range [...]string{"μμ", "μ.μ.", "πμ", "π.μ."} {
		if ascii.HasPrefix(text, half) {
			return strings.HasPrefix(half, "μ"), text[len(half):], true
		}
	}
	return false, nil, false
}

const noBreakSpace = "\u00a0"

// trimSpaces also cuts off the no-break and thin spaces that locales put before AM and PM.
func trimSpaces(text []byte) []byte {
	for {
		switch c := ascii.At(text, 0); {
		case ascii.IsBlank(c):
			text = text[1:]
		case c < 0x80:
			return text
		case ascii.HasPrefix(text, noBreakSpace):
			text = text[len(noBreakSpace):]
		case ascii.HasAnyPrefix(text, "\u202f", "\u2009"):
			text = text[len("\u202f"):]
		default:
			return text
		}
	}
}
