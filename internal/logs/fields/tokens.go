package fields

import (
	"encoding/binary"
	"math/bits"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/sys/vector"
)

// broken is returned in place of an index.
const broken = -1

// An escapeUse tells what a string's backslashes are.
type escapeUse uint8

const (
	noEscapes escapeUse = iota
	goodEscapes
	badEscapes // or the string has no end
)

// scanString takes the index after an opening quote, and returns that of the closing one, or the
// text's length. Like jq, it does not mind control characters or bytes that are not UTF-8.
func scanString(text []byte, i int) (end int, escapes escapeUse) {
	i = skipPlain(text, i)
	if i < len(text) && text[i] == '"' {
		return i, noEscapes
	}
	for {
		i = nextQuoteOrBackslash(text, i)
		switch {
		case i == len(text):
			return i, badEscapes
		case text[i] == '"':
			return i, escapes
		}
		_, size := escapeAt(text[i:])
		escapes = max(escapes, goodEscapes)
		if size == 0 {
			escapes = badEscapes
		}
		i += max(size, 1)
	}
}

// nextQuoteOrBackslash returns the text's length if there is none.
func nextQuoteOrBackslash(text []byte, i int) int {
	if i+8 <= len(text) {
		if found := quotesAndBackslashes(text[i : i+8 : i+8]); found != 0 {
			return i + bits.TrailingZeros64(found)>>3
		}
	}
	return vector.NextOf(text, i, '"', '\\', '"')
}

// quotesAndBackslashes takes eight bytes. The lowest bit of the result is in the first such byte.
func quotesAndBackslashes(text []byte) uint64 {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	word := binary.LittleEndian.Uint64(text)
	quotes, backslashes := word^(ones*'"'), word^(ones*'\\')
	return ((quotes-ones)&^quotes | (backslashes-ones)&^backslashes) & highs
}

// scanLiteral returns the index after a number, true, false or null, or after one of the words that
// Python, Go and C write for what is no number.
func scanLiteral(text []byte, i int) (end int) {
	if end := scanNumber(text, i); end != broken {
		return end
	}
	for _, word := range [...]string{"true", "false", "null"} {
		if ascii.HasPrefix(text[i:], word) {
			return i + len(word)
		}
	}
	if c := ascii.At(text, i); c == '-' || c == '+' {
		i++
	}
	for _, word := range [...]string{"NaN", "Infinity", "Inf", "nan", "inf"} {
		if ascii.HasPrefix(text[i:], word) {
			return i + len(word)
		}
	}
	return broken
}

// IsNumber reports whether a text is one in JSON's syntax.
func IsNumber(text []byte) bool { return scanNumber(text, 0) == len(text) }

// scanNumber returns the index after a number in JSON's syntax.
func scanNumber(text []byte, i int) (end int) {
	if i < len(text) && text[i] == '-' {
		i++
	}
	end = skipDigits(text, i)
	if end == broken || text[i] == '0' && end > i+1 {
		return broken
	}
	if end < len(text) && text[end] == '.' {
		end = skipDigits(text, end+1)
	}
	if end != broken && end < len(text) && text[end]|0x20 == 'e' {
		end++
		if end < len(text) && (text[end] == '+' || text[end] == '-') {
			end++
		}
		end = skipDigits(text, end)
	}
	return end
}

// skipDigits wants at least one.
func skipDigits(text []byte, i int) (end int) {
	end = i
	for end < len(text) && text[end]-'0' < 10 {
		end++
	}
	if end == i {
		return broken
	}
	return end
}
