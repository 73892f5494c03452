package fields

import (
	"bytes"
	"encoding/hex"
	"math"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// escapeAt returns what the escape at the start of text stands for, and its size, or 0 if it is none. It
// knows those of JSON, and the \xHH that nginx writes there too.
func escapeAt(text []byte) (r rune, size int) {
	if len(text) < 2 || text[0] != '\\' {
		return 0, 0
	}
	switch c := text[1]; c {
	case '"', '\\', '/':
		return rune(c), 2
	case 'b', 'f', 'n', 'r', 't':
		return rune("\b\f\n\r\t"[strings.IndexByte("bfnrt", c)]), 2
	case 'u':
		return numericEscape(text, len(`\u0000`))
	case 'x':
		return numericEscape(text, len(`\x00`))
	}
	return 0, 0
}

// goEscapeAt is escapeAt for the escapes that only Go has.
func goEscapeAt(text []byte) (r rune, size int) {
	switch ascii.At(text, 1) {
	case 'a':
		return '\a', 2
	case 'v':
		return '\v', 2
	case 'U':
		return numericEscape(text, len(`\U00000000`))
	}
	return 0, 0
}

func numericEscape(text []byte, size int) (r rune, _ int) {
	if len(text) < size {
		return 0, 0
	}
	for _, c := range text[2:size] {
		switch {
		case ascii.IsDigit(c):
			r = r<<4 | rune(c-'0')
		case c|0x20-'a' < 6:
			r = r<<4 | rune(c|0x20-'a'+10)
		default:
			return 0, 0
		}
	}
	return r, size
}

func appendUnescaped(text, raw []byte) []byte {
	u := unescaper{raw: raw}
	return u.appendUpTo(text, math.MaxInt)
}

// An unescaper keeps a backslash that starts no escape. Some programs escape nothing, so after such
// a one, and in a name such as CORP\admin or C:\var, it does not look for Go's escapes.
type unescaper struct {
	raw   []byte // what is left
	notGo bool
}

// appendUpTo stops when text has about the given length, or nothing is left.
func (u *unescaper) appendUpTo(text []byte, length int) []byte {
	raw := u.raw
	for len(raw) > 0 && len(text) < length {
		plain := raw[:min(len(raw), length-len(text))]
		i := bytes.IndexByte(plain, '\\')
		if i < 0 && ascii.At(raw, len(plain)) == '\\' { // which is judged by the byte before it
			i = len(plain)
		}
		if i < 0 {
			text = append(text, plain...)
			raw = raw[len(plain):]
			break
		}
		text = append(text, raw[:i]...)
		r, size := escapeAt(raw[i:])
		if size == 0 && !u.notGo && !partsNames(raw, i) {
			r, size = goEscapeAt(raw[i:])
		}
		isByte := ascii.At(raw, i+1) == 'x'
		if size == 0 {
			r = '\\'
			size = 1
			u.notGo = true
		}
		raw = raw[i+size:]
		if utf16.IsSurrogate(r) {
			if low, size := escapeAt(raw); utf16.DecodeRune(r, low) != utf8.RuneError {
				r = utf16.DecodeRune(r, low)
				raw = raw[size:]
			}
		}
		if isByte {
			text = append(text, byte(r))
		} else {
			text = utf8.AppendRune(text, r)
		}
	}
	u.raw = raw
	return text
}

// partsNames reports whether the backslash at an index is between a drive or a domain of Windows and a word.
func partsNames(raw []byte, i int) bool {
	return i > 0 && (raw[i-1] == ':' || ascii.IsUpper(raw[i-1])) && ascii.IsLetter(ascii.At(raw, i+2))
}

func appendUndoubled(text, raw []byte) []byte {
	for {
		before, after, found := bytes.Cut(raw, []byte(`""`))
		text = append(text, before...)
		if !found {
			return text
		}
		text = append(text, '"')
		raw = after
	}
}

func appendUnhexed(text, digits []byte) []byte {
	start := len(text)
	text, _ = hex.AppendDecode(text, digits) // they have been checked
	for i := start; i < len(text); i++ {
		if text[i] == 0 {
			text[i] = ' '
		}
	}
	return text
}

// decimalBytesSize returns that of the array that text starts with, or 0 unless it has only bytes, and at least one.
func decimalBytesSize(text []byte) int {
	for i := 0; ; {
		start := skipSpace(text, i+1)
		digits := text[start:][:ascii.Digits(text[start:])]
		i = skipSpace(text, start+len(digits))
		switch c := ascii.At(text, i); {
		case len(digits) == 0 || len(digits) > 3 || len(digits) == 3 && string(digits) > "255":
			return 0
		case c == ']':
			return i + 1
		case c != ',':
			return 0
		}
	}
}

func appendDecimalBytes(text, array []byte) []byte {
	var b byte
	for _, c := range array {
		switch {
		case ascii.IsDigit(c):
			b = 10*b + c - '0'
		case c == ',' || c == ']':
			text = append(text, b)
			b = 0
		}
	}
	return text
}

func appendUnindented(text, lines []byte) []byte {
	for {
		line, rest, more := bytes.Cut(lines, []byte{'\n'})
		text = append(text, bytes.TrimSuffix(bytes.TrimPrefix(line, []byte{'\t'}), []byte{'\r'})...)
		if !more {
			return text
		}
		text = append(text, '\n')
		lines = rest
	}
}
