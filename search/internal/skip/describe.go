package skip

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sgrep/sgrep/internal/sys/vector"
)

// String tells what the scan looks at: for one string, its rarest bytes first.
func (s *Scan) String() string {
	var (
		places  []string
		offsets []int
	)
	if s.probe != nil {
		for k := range vector.ProbeWidth {
			if offset, c := s.probe.Place(k); !slices.Contains(offsets, offset) {
				offsets = append(offsets, offset)
				places = append(places, fmt.Sprintf("%+q at %d", []byte{c}, offset))
			}
		}
		return "a vector scan for the rare bytes " + strings.Join(places, ", ")
	}
	for k := range vector.SieveWidth {
		offsets = append(offsets, s.sieve.Offset(k))
	}
	slices.Sort(offsets)
	for _, offset := range slices.Compact(offsets) {
		places = append(places, strconv.Itoa(offset))
	}
	return "a vector scan for the filter, by its rare bytes at " + strings.Join(places, ", ")
}

// Spell returns the shapes in printable form: one that is a string in quotes, and
// any other as a regular expression over bytes.
func Spell(shapes []Shape) (spelled []string) {
	for _, shape := range shapes {
		if text, ok := shape.Only(); ok {
			spelled = append(spelled, strconv.Quote(string(text)))
			continue
		}
		var expression []byte
		for i := range shape {
			expression = shape[i].appendTo(expression)
		}
		spelled = append(spelled, string(expression))
	}
	return spelled
}

func (s *ByteSet) appendTo(out []byte) []byte {
	if c, ok := s.Only(); ok {
		return appendByte(out, c, `\.[]"*+?(){}|^$`)
	}
	const special = `\[]^-`
	out = append(out, '[')
	for c := range s.all() {
		follows, leads := c > 0 && s.Has(c-1), c < 0xff && s.Has(c+1)
		switch {
		case follows && leads:
		case follows && c > 1 && s.Has(c-2):
			out = appendByte(append(out, '-'), c, special)
		default:
			out = appendByte(out, c, special)
		}
	}
	return append(out, ']')
}

func appendByte(out []byte, c byte, special string) []byte {
	switch {
	case c <= ' ' || c > '~':
		return fmt.Appendf(out, `\x%02x`, c)
	case strings.IndexByte(special, c) >= 0:
		out = append(out, '\\')
	}
	return append(out, c)
}
