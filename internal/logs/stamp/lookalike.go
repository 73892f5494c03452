package stamp

import (
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/level"
)

// startsLikeTimestamp reports whether a line starts with something that a person would take for
// a timestamp or a date, in whatever format and language.
func startsLikeTimestamp(line []byte) bool {
	if ascii.IsBlank(ascii.At(line, 0)) {
		return false
	}
	line = line[ascii.Count(line, func(c byte) bool { return !isWordByte(c) }):]
	if word := line[:ascii.Count(line, ascii.IsLetter)]; level.IsName(word) {
		line = line[len(word):]
		line = line[ascii.Count(line, func(c byte) bool { return !isWordByte(c) }):]
	}
	return startsWithDate(line) || hasEarlyClock(line)
}

// isWordByte takes all but ASCII for letters.
func isWordByte(c byte) bool { return ascii.IsAlnum(c) || c >= 0x80 }

// startsWithDate looks for three numbers with the same separator, or for eight digits of this
// century that a time follows. A version or an address does not pass.
func startsWithDate(text []byte) bool {
	first := ascii.Digits(text)
	separator := ascii.At(text, first)
	if first == 8 {
		return ascii.HasPrefix(text, "20") && text[4] <= '1' && ascii.Digits(text[min(9, len(text)):]) >= 4
	}
	if first == 0 || strings.IndexByte("-/.", separator) < 0 {
		return false
	}
	text = text[first+1:]
	second := ascii.Digits(text)
	if second == 0 || second > 2 || ascii.At(text, second) != separator {
		return false
	}
	text = text[second+1:]
	third := ascii.Digits(text)
	if separator == '.' && ascii.At(text, third) == '.' && ascii.IsDigit(ascii.At(text, third+1)) {
		return false
	}
	return first == 4 && second == 2 && third == 2 || first <= 2 && third == 4 || separator != '.' && first == 2 && second == 2 && third == 2
}

// hasEarlyClock looks for a time of day after no more than a few numbers and short words.
func hasEarlyClock(text []byte) bool {
	const reach, longestWord, mostWords, mostNumbers = 48, 20, 3, 4
	words, numbers := 0, 0
	for i := 0; i < min(len(text), reach) && words <= mostWords && numbers <= mostNumbers; {
		digits := ascii.Digits(text[i:])
		letters := ascii.Count(text[i:], func(c byte) bool { return isWordByte(c) && !ascii.IsDigit(c) })
		switch {
		case letters > longestWord, letters > 0 && numbers == 0 && (words == 2 || ascii.At(text, i+letters) == ':'): // a message
			return false
		case letters > 0:
			words++
		case digits > 0:
			if seconds, ok := clockAt(text, i); ok {
				return words == 0 && (seconds || numbers != 1) || seconds && numbers > 0
			}
			numbers++
		}
		i += max(digits, letters, 1)
	}
	return false
}

// clockAt reports whether a time of day is at an index, and is no part of an address or of a
// place in a source file.
func clockAt(text []byte, i int) (seconds, ok bool) {
	if i >= 2 && (text[i-1] == ':' && ascii.IsLetter(text[i-2]) || text[i-1] == '.' && ascii.IsDigit(text[i-2])) {
		return false, false
	}
	if i >= 3 && text[i-1] == ':' && ascii.IsDigit(text[i-2]) && (i == 3 || text[i-4] == ':') { // a later pair of an address
		return false, false
	}
	text = text[i:]
	hour := ascii.Digits(text)
	if hour > 2 || ascii.At(text, hour) != ':' || ascii.Digits(text[hour+1:]) != 2 {
		return false, false
	}
	text = text[hour+len(":00"):]
	seconds = ascii.At(text, 0) == ':' && ascii.Digits(text[1:]) == 2
	if seconds {
		text = text[len(":00"):]
	}
	return seconds, !goesOnAsAddress(text)
}

// goesOnAsAddress reports whether what follows some pairs of digits makes a MAC or IPv6 address of them.
func goesOnAsAddress(rest []byte) bool {
	return ascii.At(rest, 0) == ':' && (ascii.At(rest, 1) == ':' || ascii.At(rest, 3) == ':' && ascii.IsAlnum(ascii.At(rest, 1)) && ascii.IsAlnum(ascii.At(rest, 4)))
}
