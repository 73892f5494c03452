package stamp

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

var errBound = errors.New("it takes 2026-03-01T14:00:00Z, '2026-03-01 14:00', 2026-03-01, 14:00 or an age such as 15m, 2h or 3d")

// ParseBound reads a time as a person gives it: a date and a time, a date, a time today
// or an age. It also reports whether the result depends on now. The zone of now is
// taken as the local one.
func ParseBound(text string, now time.Time) (_ time.Time, relative bool, _ error) {
	text = strings.ToUpper(strings.TrimSpace(text))
	var c civil
	whole := func(f *format) bool {
		rest, ok := f.read([]byte(text), &c)
		return ok && len(c.readOptionalZone(rest)) == 0
	}
	dated := whole(&iso8601) || whole(&basicISO) || whole(&format{whole: []Layout{"%Y-%m-%d"}})
	if dated || whole(&format{whole: []Layout{"%H:%M:%S", "%H:%M"}}) {
		if !dated {
			c.year = now.Year()
			c.yearDay = now.YearDay()
		}
		t, doubt := (&calendar{zone: now.Location()}).resolve(&c)
		if doubt != nil {
			return t, false, errors.New("its zone is unknown or ambiguous; give an offset, such as +05:30")
		}
		return t, !dated, nil
	}
	age, ok := ParseAge(strings.ToLower(text))
	if !ok {
		return time.Time{}, false, errBound
	}
	return now.Add(-age), true, nil
}

// ParseAge is [time.ParseDuration] with weeks and days, of 24 hours, in front.
func ParseAge(text string) (age time.Duration, ok bool) {
	if text == "" || !ascii.IsDigit(text[0]) || text == "0" {
		return 0, false
	}
	days := 0.0
	for _, unit := range []struct {
		letter string
		days   float64
	}{{"w", 7}, {"d", 1}} {
		if number, rest, found := strings.Cut(text, unit.letter); found {
			n, err := strconv.ParseFloat(number, 64)
			if err != nil || strings.Trim(number, "0123456789.") != "" {
				return 0, false
			}
			days += n * unit.days
			text = rest
		}
	}
	age, err := time.ParseDuration("0s" + text)
	long := days * float64(24*time.Hour)
	return age + time.Duration(long), err == nil && long+float64(age) < math.MaxInt64
}
