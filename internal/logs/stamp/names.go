package stamp

import (
	"bytes"
	"math/bits"
	"strings"
	"sync"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

var (
	months = &nameList{short: "janfebmaraprmayjunjulaugsepoctnovdec", names: []string{
		"january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november", "december",
	}}
	weekdays = &nameList{short: "sunmontuewedthufrisat", names: []string{
		"sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday",
	}}
)

// A nameList has names in lower case, and their first three letters end to end.
type nameList struct {
	names []string
	short string
}

// readName reads one of the English names or its first three letters, and numbers them from 1.
func readName(text []byte, list *nameList) (n int, rest []byte) {
	if len(text) < 3 || !ascii.IsLetter(text[0]) || !ascii.IsLetter(text[1]) || !ascii.IsLetter(text[2]) {
		return 0, nil
	}
	a, b, c := text[0]|0x20, text[1]|0x20, text[2]|0x20
	for i := 0; i+2 < len(list.short); i += 3 {
		if list.short[i] != a || list.short[i+1] != b || list.short[i+2] != c {
			continue
		}
		if name := list.names[i/3]; ascii.IsLetter(ascii.At(text, 3)) && hasPrefixFold(text, name) {
			return i/3 + 1, text[len(name):]
		}
		return i/3 + 1, text[3:]
	}
	return 0, nil
}

// A dateWord is what a word of a date can mean, in one language or another.
type dateWord struct {
	month    uint8 // from 1, or zero
	weekdays uint8 // a bit for each, from Sunday
	links    bool
}

// dateWords is built for the first line that needs more than English.
var dateWords = sync.OnceValue(func() map[string]dateWord {
	words := make(map[string]dateWord, 1024)
	define := func(names string, meaning dateWord) {
		for name := range strings.FieldsSeq(names) {
			known := words[name]
			words[name] = dateWord{known.month | meaning.month, known.weekdays | meaning.weekdays, known.links || meaning.links}
		}
	}
	for i, names := range monthNames {
		define(names, dateWord{month: uint8(i + 1)})
	}
	for i, names := range weekdayNames {
		define(names, dateWord{weekdays: 1 << i})
	}
	define(linkingWords, dateWord{links: true})
	return words
})

// maxDateWord is more than the bytes of the longest word of a date.
const maxDateWord = 32

// readDateWord looks up the letters at the start of text, in any case.
func readDateWord(text []byte) (_ dateWord, rest []byte) {
	lower := make([]byte, 0, maxDateWord+utf8.UTFMax)
	for len(lower) < maxDateWord {
		r, size := utf8.DecodeRune(text)
		if r == '\'' && string(lower) == "п" { // Friday in Ukrainian
			r = 'ʼ'
		}
		if !unicode.IsLetter(r) {
			break
		}
		lower = utf8.AppendRune(lower, unicode.ToLower(r))
		text = text[size:]
	}
	if len(lower) == 0 {
		return dateWord{}, text
	}
	word := dateWords()[string(lower)]
	if word.weekdays != 0 {
		text = bytes.TrimPrefix(text, []byte("-feira")) // in Portuguese
	}
	return word, text
}

// isLetterByte takes all but ASCII for letters.
func isLetterByte(c byte) bool { return ascii.IsLetter(c) || c >= utf8.RuneSelf }

// readMonth reads a month's name in any language, and numbers them from 1.
func readMonth(text []byte) (month int, rest []byte) {
	month, rest = readName(text, months)
	if month > 0 && !isLetterByte(ascii.At(rest, 0)) || !isLetterByte(ascii.At(text, 0)) {
		return month, rest
	}
	if word, after := readDateWord(text); word.month > 0 {
		return int(word.month), after
	}
	return month, rest
}

// readWeekday reads a weekday's name in any language.
func readWeekday(text []byte) (rest []byte, ok bool) {
	weekday, rest := readName(text, weekdays)
	if weekday > 0 && !isLetterByte(ascii.At(rest, 0)) {
		return rest, true
	}
	if word, after := readDateWord(text); word.weekdays != 0 {
		return after, true
	}
	return rest, weekday > 0
}

// startsWithForeignMonth reports whether text starts with a month's name in any language, a day and another number. Many
// such names are words in English, so they count only there. Most words are ruled out before they are looked up.
func startsWithForeignMonth(text []byte) bool {
	i := 0
	for i < min(len(text), maxDateWord) && isLetterByte(text[i]) {
		i++
	}
	if ascii.At(text, i) == '.' {
		i++
	}
	if ascii.At(text, i) != ' ' {
		return false
	}
	day := ascii.TrimBlanks(text[i:])
	digits := ascii.Digits(day)
	if digits == 0 || digits > 2 {
		return false
	}
	next := bytes.TrimPrefix(day[digits:], []byte(","))
	if ascii.At(next, 0) != ' ' || !ascii.IsDigit(ascii.At(next, 1)) {
		return false
	}
	word, _ := readDateWord(text)
	return word.month > 0
}

// mayHaveMonthAfterDay reports whether text starts with a number, a word and another number, or as "1 de" does. It
// keeps an address or an amount from being tried in each layout and each language.
func mayHaveMonthAfterDay(text []byte) bool {
	word := trimPunctuation(trimOrdinal(text[ascii.Digits(text):]))
	size := ascii.Count(word, isLetterByte)
	return size > 0 && (ascii.IsDigit(ascii.At(trimPunctuation(word[size:]), 0)) || string(word[:size]) == "de")
}

// trimPunctuation cuts off what may stand between two parts of a date.
func trimPunctuation(text []byte) []byte {
	return trimSpaces(text[ascii.Count(text, func(c byte) bool { return c < utf8.RuneSelf && !ascii.IsAlnum(c) }):])
}

// cutLinkingWords removes the weekday and the words such as "um" or "alle ore" from the start of text, with their
// punctuation. It also returns the bits of the days that the weekday can mean.
func cutLinkingWords(text []byte) (rest []byte, days uint8) {
	const most = 3
	for range most {
		word, after := readDateWord(trimSpaces(bytes.TrimLeft(text, ".,")))
		if !word.links && (word.weekdays == 0 || days != 0) { // "mar" after a weekday is a month
			break
		}
		text = trimSpaces(bytes.TrimLeft(after, ".,"))
		days |= word.weekdays
	}
	return text, days
}

// foreignWeekday returns the day, from 1 for Sunday, if the words before a date are no more than its weekday in
// some language. Many such names are words in English, so the date must not contradict it.
func foreignWeekday(before []byte, date *civil) int {
	if !date.namedMonth || len(before) > maxDateWord {
		return 0
	}
	rest, days := cutLinkingWords(before)
	if date.year != 0 {
		days &= 1 << time.Date(date.year, time.Month(date.month), date.day, 0, 0, 0, 0, time.UTC).Weekday()
	}
	if len(rest) > 0 {
		return 0
	}
	return bits.Len8(days)
}

// hasEnglishMonth reports whether the first word of a date is an English month's name.
func hasEnglishMonth(date []byte) bool {
	month, _ := readName(date[ascii.Count(date, func(c byte) bool { return !isLetterByte(c) }):], months)
	return month > 0
}
