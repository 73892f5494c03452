package stamp

import "strings"

// startsLikeTimestamp reports whether a line starts with something that a person would take for
// a timestamp or a date, in whatever format and language.
func startsLikeTimestamp(line []byte) bool {
	if isBlank(byteAt(line, 0)) {
		return false
	}
	line = line[countWhile(line, func(c byte) bool { return !isWordByte(c) }):]
	if word := line[:countWhile(line, isLetter)]; isLevel(word) {
		line = line[len(word):]
		line = line[countWhile(line, func(c byte) bool { return !isWordByte(c) }):]
	}
	return startsWithDate(line) || hasEarlyClock(line)
}

// isWordByte takes all but ASCII for letters.
func isWordByte(c byte) bool { return isAlnum(c) || c >= 0x80 }

// startsWithDate looks for three numbers with the same separator, or for eight digits of this
// century that a time follows. A version or an address does not pass.
func startsWithDate(text []byte) bool {
	first := countDigits(text)
	separator := byteAt(text, first)
	if first == 8 {
		return hasPrefix(text, "20") && text[4] <= '1' && countDigits(text[min(9, len(text)):]) >= 4
	}
	if first == 0 || strings.IndexByte("-/.", separator) < 0 {
		return false
	}
	text = text[first+1:]
	second := countDigits(text)
	if second == 0 || second > 2 || byteAt(text, second) != separator {
		return false
	}
	text = text[second+1:]
	third := countDigits(text)
	if separator == '.' && byteAt(text, third) == '.' && isDigit(byteAt(text, third+1)) {
		return false
	}
	return first == 4 && second == 2 && third == 2 || first <= 2 && third == 4 || separator != '.' && first == 2 && second == 2 && third == 2
}

// hasEarlyClock looks for a time of day after no more than a few numbers and short words.
func hasEarlyClock(text []byte) bool {
	const reach, longestWord, mostWords, mostNumbers = 48, 20, 3, 4
	words, numbers := 0, 0
	for i := 0; i < min(len(text), reach) && words <= mostWords && numbers <= mostNumbers; {
		digits := countDigits(text[i:])
		letters := countWhile(text[i:], func(c byte) bool { return isWordByte(c) && !isDigit(c) })
		switch {
		case letters > longestWord, letters > 0 && numbers == 0 && (words == 2 || byteAt(text, i+letters) == ':'): // a message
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
	if i >= 2 && (text[i-1] == ':' && isLetter(text[i-2]) || text[i-1] == '.' && isDigit(text[i-2])) {
		return false, false
	}
	if i >= 3 && text[i-1] == ':' && isDigit(text[i-2]) && (i == 3 || text[i-4] == ':') { // a later pair of an address
		return false, false
	}
	text = text[i:]
	hour := countDigits(text)
	if hour > 2 || byteAt(text, hour) != ':' || countDigits(text[hour+1:]) != 2 {
		return false, false
	}
	text = text[hour+len(":00"):]
	seconds = byteAt(text, 0) == ':' && countDigits(text[1:]) == 2
	if seconds {
		text = text[len(":00"):]
	}
	return seconds, !goesOnAsAddress(text)
}

// goesOnAsAddress reports whether what follows some pairs of digits makes a MAC or IPv6 address of them.
func goesOnAsAddress(rest []byte) bool {
	return byteAt(rest, 0) == ':' && (byteAt(rest, 1) == ':' || byteAt(rest, 3) == ':' && isAlnum(byteAt(rest, 1)) && isAlnum(byteAt(rest, 4)))
}
