package fields

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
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
	for ; i+8 <= len(text); i += 8 { // as in nextQuoteOrBackslash: the call took a tenth of the time
		if found := quotesAndBackslashes(text[i:]); found != 0 {
			i += bits.TrailingZeros64(found) / 8
			break
		}
	}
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

// nextQuoteOrBackslash looks at eight bytes at a time. Most strings are too short for a call of
// a vector kernel to pay.
func nextQuoteOrBackslash(text []byte, i int) int {
	for ; i+8 <= len(text); i += 8 {
		if found := quotesAndBackslashes(text[i:]); found != 0 {
			return i + bits.TrailingZeros64(found)/8
		}
	}
	for i < len(text) && text[i] != '"' && text[i] != '\\' {
		i++
	}
	return i
}

// quotesAndBackslashes takes eight bytes. The lowest bit of the result is in the first such byte.
func quotesAndBackslashes(text []byte) uint64 {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	word := binary.LittleEndian.Uint64(text)
	quotes, backslashes := word^(ones*'"'), word^(ones*'\\')
	return ((quotes-ones)&^quotes | (backslashes-ones)&^backslashes) & highs
}

// escapeAt returns what the escape at the start of text stands for, and its size, or 0 if it is none.
func escapeAt(text []byte) (r rune, size int) {
	if len(text) < 2 || text[0] != '\\' {
		return 0, 0
	}
	if i := strings.IndexByte(`"\/bfnrt`, text[1]); i >= 0 {
		return rune("\"\\/\b\f\n\r\t"[i]), 2
	}
	if text[1] != 'u' || len(text) < len(`\u0000`) {
		return 0, 0
	}
	unit, err := strconv.ParseUint(string(text[2:6]), 16, 16)
	if err != nil {
		return 0, 0
	}
	return rune(unit), len(`\u0000`)
}

// appendUnescaped keeps a backslash that starts no escape of JSON, as logfmt may have one.
func appendUnescaped(text, raw []byte) []byte {
	for {
		i := bytes.IndexByte(raw, '\\')
		if i < 0 {
			return append(text, raw...)
		}
		text = append(text, raw[:i]...)
		r, size := escapeAt(raw[i:])
		if size == 0 {
			r = '\\'
			size = 1
		}
		raw = raw[i+size:]
		if low, size := escapeAt(raw); utf16.IsSurrogate(r) && utf16.DecodeRune(r, low) != utf8.RuneError {
			r = utf16.DecodeRune(r, low)
			raw = raw[size:]
		}
		text = utf8.AppendRune(text, r)
	}
}

// scanLiteral returns the index after a number, true, false or null.
func scanLiteral(text []byte, i int) (end int) {
	if end := scanNumber(text, i); end != broken {
		return end
	}
	for _, word := range [...]string{"true", "false", "null"} {
		if len(text)-i >= len(word) && string(text[i:i+len(word)]) == word {
			return i + len(word)
		}
	}
	return broken
}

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
