package fields

import (
	"bytes"
	"cmp"
	"strconv"
	"time"
)

// A number is exact if it is whole, however long, as ids and times in nanoseconds are.
type number struct {
	whole    []byte // its digits, if it is whole
	negative bool
	value    float64 // if it is not
}

func parseNumber(text []byte) (n number, ok bool) {
	if scanNumber(text, 0) != len(text) {
		return n, false
	}
	digits, negative := bytes.CutPrefix(text, []byte{'-'})
	if skipDigits(digits, 0) == len(digits) {
		return number{whole: digits, negative: negative && digits[0] != '0'}, true
	}
	n.value, _ = strconv.ParseFloat(string(text), 64) // one that is too large is infinite
	return n, true
}

// parseLooseNumber also takes what JSON does not: 09, +5 and .5.
func parseLooseNumber(text []byte) (n number, ok bool) {
	if n, ok := parseNumber(text); ok {
		return n, true
	}
	digits, negative := bytes.CutPrefix(text, []byte{'-'})
	if !negative {
		digits = bytes.TrimPrefix(digits, []byte{'+'})
	}
	if len(digits) == 0 || digits[0] != '.' && digits[0]-'0' > 9 {
		return n, false
	}
	digits = bytes.TrimLeft(digits, "0")
	if len(digits) == 0 || digits[0]-'0' > 9 {
		digits = append([]byte{'0'}, digits...)
	}
	if negative {
		digits = append([]byte{'-'}, digits...)
	}
	return parseNumber(digits)
}

// parseDuration takes numbers with units, such as 50ms or 1m30s.
func parseDuration(text []byte) (_ time.Duration, ok bool) {
	d, err := time.ParseDuration(string(text))
	return d, err == nil
}

func (n *number) float() float64 {
	if n.whole == nil {
		return n.value
	}
	value, _ := strconv.ParseFloat(string(n.whole), 64)
	if n.negative {
		return -value
	}
	return value
}

func (n *number) compare(other *number) int {
	if n.whole == nil || other.whole == nil || n.negative != other.negative {
		return cmp.Compare(n.float(), other.float())
	}
	order := cmp.Or(cmp.Compare(len(n.whole), len(other.whole)), bytes.Compare(n.whole, other.whole))
	if n.negative {
		return -order
	}
	return order
}
