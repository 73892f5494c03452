package stamp

import (
	"bytes"
	"strconv"
	"time"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// readEpoch reads a Unix time. The number of digits tells whether it is in seconds,
// milliseconds, microseconds or nanoseconds. It may be written as in 1.77e+09.
func (c *civil) readEpoch(text []byte) (rest []byte, ok bool) {
	rest = bytes.TrimLeft(text, "0123456789")
	number := text[:len(text)-len(rest)]
	if after := bytes.TrimLeft(rest, ".0123456789"); len(number) == 1 && len(after) > 1 && after[0]|0x20 == 'e' {
		rest = bytes.TrimLeft(after[1:], "+0123456789")
		float, err := strconv.ParseFloat(string(text[:len(text)-len(rest)]), 64)
		if err != nil {
			return nil, false
		}
		if float < 1e11 {
			float *= 1e6 // to keep its fraction
		}
		number = strconv.AppendFloat(nil, float, 'f', 0, 64)
	}
	digits := len(number)
	whole := digits - max(digits-9, 0)/3*3
	if digits == 0 || digits > 20 {
		return nil, false
	}
	var seconds int64
	for _, digit := range number[:whole] {
		seconds = 10*seconds + int64(digit-'0')
	}
	c.setUnix(seconds)
	c.readFraction(number[whole:])
	return rest, true
}

func (c *civil) setUnix(seconds int64) {
	t := time.Unix(seconds, 0).UTC()
	year, month, day := t.Date()
	*c = civil{year: year, month: int(month), day: day, statedZone: statedZone{zoned: true}}
	c.hour, c.minute, c.second = t.Clock()
}

// readRecentEpoch takes only a whole number that could be a time of this century.
func (c *civil) readRecentEpoch(text []byte) (rest []byte, ok bool) {
	const shortest = 10
	if len(text) < shortest || text[0] == '0' || !ascii.IsDigit(text[0]) || text[1] != '.' && ascii.Digits(text[:shortest]) < shortest {
		return nil, false
	}
	rest, ok = c.readEpoch(text)
	return rest, ok && c.year > 2000 && c.year <= lastYear && len(text)-len(rest) >= shortest && (len(rest) == 0 || !ascii.IsLetter(rest[0]))
}

// readTAI64N reads the 24 hexadecimal digits of daemontools and runit. On a clock that keeps
// UTC, they write Unix time plus ten seconds.
func (c *civil) readTAI64N(text []byte) (rest []byte, ok bool) {
	const prefix, size, ahead = "40000000", 24, 10
	if len(text) < size || !bytes.HasPrefix(text, []byte(prefix)) {
		return nil, false
	}
	both, err := strconv.ParseUint(string(text[len(prefix):size]), 16, 64)
	c.setUnix(int64(both>>32) - ahead)
	c.nano = int(both & (1<<32 - 1) % 1e9)
	return text[size:], err == nil
}

// readDotNetDate reads /Date(1772373605000+0100)/, whose slashes may be escaped. The milliseconds are in UTC
// whatever the offset is. A date long ago stands for none.
func (c *civil) readDotNetDate(text []byte) (rest []byte, ok bool) {
	const earliestYear, mostDigits = 1900, 13
	text, ok = bytes.CutPrefix(bytes.TrimLeft(text, `\/`), []byte("Date("))
	digits := bytes.TrimPrefix(text, []byte("-"))
	size := ascii.Digits(digits)
	if !ok || size > mostDigits {
		return nil, false
	}
	rest = digits[size:]
	milliseconds, err := strconv.ParseInt(string(text[:len(text)-len(rest)]), 10, 64)
	if sign := ascii.At(rest, 0); sign == '+' || sign == '-' {
		rest = rest[1+ascii.Digits(rest[1:]):]
	}
	if err != nil || !ascii.HasAnyPrefix(rest, ")/", `)\/`) {
		return nil, false
	}
	t := time.UnixMilli(milliseconds)
	c.setUnix(t.Unix())
	c.nano = t.Nanosecond()
	return rest[bytes.IndexByte(rest, '/')+1:], c.year >= earliestYear
}
