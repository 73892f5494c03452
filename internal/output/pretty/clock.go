package pretty

import (
	"bytes"
	"cmp"
	"time"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/stamp"
)

// localZone also knows a TZ that is a rule. Like package time, it takes one that means nothing for UTC.
func localZone() *time.Location {
	zone, _ := stamp.LocalZone()
	return cmp.Or(zone, time.Local)
}

// A clock formats times. Most are in the same second as the one before.
type clock struct {
	zone   *time.Location
	second int64
	text   []byte
}

// format returns local time, which is valid until the next call.
func (c *clock) format(t time.Time) []byte {
	if c.text == nil || t.Unix() != c.second {
		c.second = t.Unix()
		c.text = t.In(c.zone).AppendFormat(c.text[:0], time.DateTime+".000")
	}
	millis := c.text[len(c.text)-len("000"):]
	ms := t.Nanosecond() / int(time.Millisecond)
	millis[0], millis[1], millis[2] = '0'+byte(ms/100), '0'+byte(ms/10%10), '0'+byte(ms%10)
	return c.text
}

// A timeReader reads the values of fields. Most differ from the one before only in the fraction of their second.
type timeReader struct {
	*stamp.ValueReader
	head, tail []byte    // around the fraction of the last value that had one
	second     time.Time // of that value
}

func (r *timeReader) read(text []byte) (_ time.Time, ok bool) {
	head, fraction, tail := cutFraction(text)
	var millis time.Duration
	for i := range len("123") { // no more is shown
		millis = 10*millis + time.Duration(max(ascii.At(fraction, i), '0')-'0')
	}
	if len(head) > 0 && bytes.Equal(head, r.head) && bytes.Equal(tail, r.tail) {
		return r.second.Add(millis * time.Millisecond), true
	}
	t, ok := r.Read(text)
	if ok {
		r.head = append(r.head[:0], head...)
		r.tail = append(r.tail[:0], tail...)
		r.second = t.Add(-time.Duration(t.Nanosecond()))
	}
	return t, ok
}

// cutFraction knows ISO times, and Unix times of ten digits. For any other text, head is empty.
func cutFraction(text []byte) (head, fraction, tail []byte) {
	const iso, unix = len("2026-03-01T14:00:05"), len("1772373605")
	switch digits := ascii.Digits(text); {
	case digits == len("2026") && ascii.At(text, iso-3) == ':' && ascii.At(text, iso) == '.':
		head = text[:iso+1]
	case digits == unix && ascii.At(text, unix) == '.':
		head = text[:unix+1]
	case digits == unix+3 && digits == len(text):
		head = text[:unix]
	default:
		return nil, nil, nil
	}
	rest := text[len(head):]
	fraction = rest[:ascii.Digits(rest)]
	if len(fraction) == 0 || len(fraction) > len("123456789") {
		return nil, nil, nil
	}
	return head, fraction, rest[len(fraction):]
}
