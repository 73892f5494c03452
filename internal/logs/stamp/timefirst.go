package stamp

import "github.com/sgrep/sgrep/internal/logs/ascii"

// readTimeFirst reads a time of day, and any date after it. Without seconds it needs AM or PM.
func readTimeFirst(text []byte, m *match) bool {
	seconds, ok := clockAt(text, 0)
	if !ok {
		return false
	}
	m.civil = civil{}
	rest, _, ok := m.readClock(text)
	if !ok || !seconds && !m.twelveHour {
		return false
	}
	rest = m.readOptionalZone(rest)
	m.found(&timeAlone, text, rest)

	date := rest[gapSize(rest):]
	if weekday, after := readName(date, weekdays); weekday > 0 {
		date = after[gapSize(after):]
	}
	dated, f, after := readDateAlone(date, m.civil)
	switch _, isOwn := clockAt(after, gapSize(after)); {
	case f == nil:
		m.unreadDate = startsWithDate(date) || mayBeDateAfterTime(date)
	case !isOwn:
		m.civil = dated
		m.found(f, text, after)
	}
	return true
}

// readDateAlone adds a date to a time of day. One with a year comes before one without, which
// must have a month's English name with a capital. The format is nil if there is neither.
func readDateAlone(text []byte, clock civil) (dated civil, found *format, rest []byte) {
	for _, f := range formatsByStart()[startKindOf(text)] {
		if f.width > 0 || f.orders == yearless {
			continue
		}
		for _, layout := range f.dates {
			trial := clock
			after, ok := f.readDate(layout, text, &trial)
			switch {
			case !ok:
			case trial.year != 0 || f.orders != 0:
				return trial, f, after
			case found == nil && f.start != oneLetter && !goesOnAsWord(after) && hasCapitalFirst(text) && hasEnglishMonth(text):
				dated = trial
				found = f
				rest = after
			}
		}
	}
	return dated, found, rest
}

func hasCapitalFirst(text []byte) bool {
	return ascii.IsUpper(ascii.At(text, ascii.Count(text, func(c byte) bool { return !ascii.IsLetter(c) })))
}

func goesOnAsWord(rest []byte) bool { return ascii.IsAlnum(ascii.At(rest, 0)) || goesOnAsName(rest) }

// mayBeDateAfterTime is stricter than mayBeDate, as many messages start with a number. It looks
// for 12/01, 12-01, 261201 and 20261201.
func mayBeDateAfterTime(text []byte) bool {
	digits := ascii.Digits(text)
	if separator := ascii.At(text, digits); digits > 0 && digits <= 2 && (separator == '/' || separator == '-') {
		var first, second int
		readNumber(text, &first, 2, 0, 99)
		rest, ok := readNumber(text[digits+1:], &second, 2, 0, 99)
		return ok && len(text)-len(rest) >= len("1/12") && !goesOnAsWord(rest) && isDayAndMonth(first, second)
	}
	return (digits == 6 || digits == 8) && !goesOnAsWord(text[digits:]) && !startsWithUnit(ascii.TrimBlanks(text[digits:])) &&
		mayBeDate(text[:digits])
}

// mayBeDate reports whether a word is a month's name, or digits that make a date after at most one letter.
func mayBeDate(word []byte) bool {
	if month, rest := readName(word, months); month > 0 {
		return ascii.IsUpper(word[0]) && !ascii.IsLetter(ascii.At(rest, 0))
	}
	if ascii.IsLetter(ascii.At(word, 0)) {
		word = word[1:]
	}
	if ascii.Digits(word) < len(word) {
		return false
	}
	number := func(from, to int) (n int) {
		readNumber(word[from:to], &n, to-from, 0, 9999)
		return n
	}
	switch n := len(word); n {
	case 4:
		return isDayAndMonth(number(0, 2), number(2, 4))
	case 5, 7: // a year and the day of the year
		day := number(n-3, n)
		return day >= 1 && day <= 366 && (n == 5 || ascii.HasPrefix(word, "20"))
	case 6, 8:
		return isDayAndMonth(number(0, 2), number(2, 4)) || isDayAndMonth(number(n-4, n-2), number(n-2, n))
	}
	return false
}

// isDayAndMonth takes them in either order.
func isDayAndMonth(a, b int) bool { return min(a, b) >= 1 && min(a, b) <= 12 && max(a, b) <= 31 }
