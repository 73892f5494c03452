package stamp

import "encoding/binary"

func isBlank(c byte) bool  { return c == ' ' || c == '\t' }
func isDigit(c byte) bool  { return c-'0' < 10 }
func isUpper(c byte) bool  { return c-'A' < 26 }
func isLower(c byte) bool  { return c-'a' < 26 }
func isLetter(c byte) bool { return isLower(c | 0x20) }
func isAlnum(c byte) bool  { return isDigit(c) || isLetter(c) }

// countWhile returns how many bytes at the start of text are of a class.
func countWhile(text []byte, is func(byte) bool) int {
	n := 0
	for n < len(text) && is(text[n]) {
		n++
	}
	return n
}

func countDigits(text []byte) int { return countWhile(text, isDigit) }

func countAllDigits(text []byte) (n int) {
	for _, c := range text {
		if isDigit(c) {
			n++
		}
	}
	return n
}

func trimBlanks(text []byte) []byte { return text[countWhile(text, isBlank):] }

// byteAt returns text[i], or NUL past its end.
func byteAt(text []byte, i int) byte {
	if i < len(text) {
		return text[i]
	}
	return 0
}

func hasPrefix(text []byte, prefix string) bool {
	return len(text) >= len(prefix) && string(text[:len(prefix)]) == prefix
}

func hasAnyPrefix(text []byte, prefixes ...string) bool {
	for _, prefix := range prefixes {
		if hasPrefix(text, prefix) {
			return true
		}
	}
	return false
}

// hash tells short names apart. It is FNV-1a, with four bytes at a time.
func hash(text []byte) uint64 {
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

// lowerCase returns a name in lower case, or nothing if it does not fit the buffer.
func lowerCase(name []byte, buffer *[32]byte) []byte {
	if len(name) > len(buffer) {
		return nil
	}
	for i, c := range name {
		if isUpper(c) {
			c += 'a' - 'A'
		}
		buffer[i] = c
	}
	return buffer[:len(name)]
}

// firstWord returns what comes before the first space.
func firstWord(text []byte) []byte {
	return text[:countWhile(text, func(c byte) bool { return c != ' ' })]
}
