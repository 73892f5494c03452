package stamp

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

var (
	errBound = errors.New("it takes 2026-03-01T14:00:00Z, '2026-03-01 14:00', 2026-03-01, 14:00, today, 'yesterday 14:00', @1772373600, " +
		"or an age such as 15m, 3d or '2 hours ago'")
	errBoundZone = errors.New("its zone is unknown or ambiguous; give an offset, such as +05:30")
)

// ParseBound reads a time as a person gives it: a date and a time, a date, a time of a day near today, a Unix
// time or an age. It also reports whether the result depends on now. The zone of now is taken as the local one.
func ParseBound(text string, now time.Time) (_ time.Time, relative bool, _ error) {
	text = strings.ToUpper(strings.Join(strings.Fields(text), " "))
	var c civil
	whole := func(text string, f *format) bool {
		rest, ok := f.read([]byte(text), &c)
		return ok && len(c.readOptionalZone(rest)) == 0
	}
	switch clock, days := cutDay(text); {
	case whole(text, &iso8601), whole(text, &basicISO), whole(text, &format{whole: []Layout{"%Y-%m-%d", "@%s"}}):
	case whole(clock, &format{whole: []Layout{"%H:%M:%S", "%H:%M"}}):
		day := time.Date(now.Year(), now.Month(), now.Day()+days, 0, 0, 0, 0, time.UTC)
		c.year = day.Year()
		c.yearDay = day.YearDay()
		relative = true
	default:
		t, ok := goBack(now, strings.ToLower(text))
		if !ok {
			return time.Time{}, false, errBound
		}
		return t, true, nil
	}
	t, doubt := (&calendar{zone: now.Location()}).resolve(&c)
	if doubt != nil {
		return t, false, errBoundZone
	}
	return t, relative, nil
}

// cutDay removes a word such as YESTERDAY from either end of a time of day, and returns how many days after today
// that is. Alone, the word means the start of its day, as it does for journalctl.
func cutDay(text string) (clock string, days int) {
	for i, day := range []string{"YESTERDAY", "TODAY", "TOMORROW"} {
		if text == day {
			return "00:00", i - 1
		}
		if clock, ok := strings.CutPrefix(text, day+" "); ok {
			return clock, i - 1
		}
		if clock, ok := strings.CutSuffix(text, " "+day); ok {
			return clock, i - 1
		}
	}
	return text, 0
}

// goBack reads "now", "90m", "-90m" or "1 hour 30 minutes ago".
func goBack(now time.Time, text string) (_ time.Time, ok bool) {
	if text == "now" {
		return now, true
	}
	amounts, past := strings.CutSuffix(text, " ago")
	if !past {
		amounts, past = strings.CutPrefix(text, "-")
	}
	if age, ok := ParseAge(amounts); ok {
		return now.Add(-age), true
	}
	if !past || amounts == "" { // for date, "2 hours" is in the future
		return now, false
	}
	for amounts != "" {
		afterNumber := strings.TrimLeft(amounts, "0123456789.")
		number := amounts[:len(amounts)-len(afterNumber)]
		afterNumber = strings.TrimPrefix(afterNumber, " ")
		afterUnit := strings.TrimLeftFunc(afterNumber, unicode.IsLetter)
		now, ok = subtract(now, number, afterNumber[:len(afterNumber)-len(afterUnit)])
		if !ok {
			return now, false
		}
		amounts = strings.TrimPrefix(afterUnit, " ")
	}
	return now, now.Year() > 1
}

// subtract counts months and years by the calendar, as date does.
func subtract(t time.Time, number, unit string) (_ time.Time, ok bool) {
	count, err := strconv.ParseUint(number, 10, 16)
	switch unit {
	case "year", "years", "y":
		return t.AddDate(-int(count), 0, 0), err == nil
	case "month", "months":
		return t.AddDate(0, -int(count), 0), err == nil
	case "week", "weeks", "w", "day", "days", "d", "hour", "hours", "hr", "h", "minute", "minutes", "min", "mins", "m",
		"second", "seconds", "sec", "secs", "s":
		age, ok := ParseAge(number + unit[:1])
		return t.Add(-age), ok
	}
	return t, false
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
