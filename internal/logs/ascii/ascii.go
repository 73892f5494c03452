// Package ascii has the small tests and cuts from which the parsers of logs are made.
package ascii

import "encoding/binary"

// IsBlank is for a space or a tab.
func IsBlank(c byte) bool { return c == ' ' || c == '\t' }

// IsDigit is for 0 to 9.
func IsDigit(c byte) bool { return c-'0' < 10 }

// IsUpper is for A to Z.
func IsUpper(c byte) bool { return c-'A' < 26 }

// IsLower is for a to z.
func IsLower(c byte) bool { return c-'a' < 26 }

// IsLetter is for either.
func IsLetter(c byte) bool { return IsLower(c | 0x20) }

// IsAlnum is for a letter or a digit.
func IsAlnum(c byte) bool { return IsDigit(c) || IsLetter(c) }

// IsNameByte is for the bytes in the usual names of fields and programs.
func IsNameByte(c byte) bool { return IsAlnum(c) || c == '_' || c == '.' || c == '@' || c == '-' }

// Count returns how many bytes at the start of text are of a class.
func Count(text []byte, is func(byte) bool) int {
	n := 0
	for n < len(text) && is(text[n]) {
		n++
	}
	return n
}

// Digits returns how many text starts with.
func Digits(text []byte) int { return Count(text, IsDigit) }

// TrimBlanks removes those at the start.
func TrimBlanks(text []byte) []byte { return text[Count(text, IsBlank):] }

// At returns text[i], or NUL past its end.
func At(text []byte, i int) byte {
	if i < len(text) {
		return text[i]
	}
	return 0
}

// HasPrefix is [bytes.HasPrefix] for a string.
func HasPrefix(text []byte, prefix string) bool {
	return len(text) >= len(prefix) && string(text[:len(prefix)]) == prefix
}

// HasAnyPrefix reports whether text starts with one of them.
func HasAnyPrefix(text []byte, prefixes ...string) bool {
	for _, prefix := range prefixes {
		if prefix == "" || At(text, 0) == prefix[0] && HasPrefix(text, prefix) { // the first byte saves most calls of a comparison
			return true
		}
	}
	return false
}

// Hash tells short names apart. It is FNV-1a, with four bytes at a time.
func Hash(text []byte) uint64 {
	const prime = 1099511628211
	sum := uint64(14695981039346656037)
	for ; len(text) >= 4; text = text[4:] {
		sum = (sum ^ uint64(binary.LittleEndian.Uint32(text))) * prime
	}
	for _, c := range text {
		sum = (sum ^ uint64(c)) * prime
	}
	return sum
}

// Lower returns a name in lower case, or nothing if it does not fit the buffer.
func Lower(name []byte, buffer *[32]byte) []byte {
	if len(name) > len(buffer) {
		return nil
	}
	for i, c := range name {
		if IsUpper(c) {
			c += 'a' - 'A'
		}
		buffer[i] = c
	}
	return buffer[:len(name)]
}

// FirstWord returns what comes before the first space.
func FirstWord(text []byte) []byte {
	return text[:Count(text, func(c byte) bool { return c != ' ' })]
}
