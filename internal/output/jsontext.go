package output

import (
	"encoding/base64"
	"encoding/binary"
	"math/bits"
	"unicode/utf8"
)

// A Quoting says which characters of a string of JSON are escaped.
type Quoting uint8

// The quotings.
const (
	EscapeAll      Quoting = iota // also the control characters that JSON allows and a terminal obeys
	EscapeRequired                // only what JSON requires, each in its shortest form
)

// AppendData appends an object with some bytes and then an end of ASCII: as text if they are UTF-8,
// and else in base64.
func (q Quoting) AppendData(buf, data, end []byte) []byte {
	start := len(buf)
	buf, rest := q.appendASCII(append(buf, `{"text":"`...), data)
	switch {
	case len(rest)+len(end) == 0:
	case utf8.Valid(rest):
		buf = q.appendText(q.appendText(buf, rest), end)
	default:
		whole := len(data) / 3 * 3 // base64 takes three bytes at a time
		buf = base64.StdEncoding.AppendEncode(append(buf[:start], `{"bytes":"`...), data[:whole])
		buf = base64.StdEncoding.AppendEncode(buf, append(append(make([]byte, 0, 3), data[whole:]...), end...))
	}
	return append(buf, `"}`...)
}

// appendText appends valid UTF-8 as the inside of a string.
func (q Quoting) appendText(buf, text []byte) []byte {
	for len(text) > 0 {
		buf, text = q.appendASCII(buf, text)
		other := 0
		for other < len(text) && text[other] >= utf8.RuneSelf && !q.escapesHigh(text[other:]) {
			other++
		}
		buf = append(buf, text[:other]...)
		text = text[other:]
		if q.escapesHigh(text) {
			buf = q.appendEscape(buf, text[1])
			text = text[2:]
		}
	}
	return buf
}

// escapesHigh reports whether text starts with a control character beyond ASCII that is escaped.
func (q Quoting) escapesHigh(text []byte) bool {
	return len(text) > 1 && text[0] == 0xc2 && text[1] < 0xa0 && q == EscapeAll
}

// appendASCII is appendText up to the first byte that is not ASCII. It returns the text from there on.
func (q Quoting) appendASCII(buf, text []byte) (_, rest []byte) {
	for {
		plain := plainJSONPrefix(text)
		buf = append(buf, text[:plain]...)
		if plain == len(text) || text[plain] >= utf8.RuneSelf {
			return buf, text[plain:]
		}
		buf = q.appendEscape(buf, text[plain])
		text = text[plain+1:]
	}
}

// plainJSONPrefix returns the length of the ASCII that text starts with and that needs no escape.
func plainJSONPrefix(text []byte) (n int) {
	const ones = 0x0101010101010101
	for ; n+8 <= len(text); n += 8 {
		// Each term sets the top bit of the bytes that it looks for. A borrow or a carry affects only later bytes.
		word := binary.LittleEndian.Uint64(text[n:])
		special := (word | (word + ones) | (word - ' '*ones) | ((word ^ '"'*ones) - ones) | ((word ^ '\\'*ones) - ones)) & (0x80 * ones)
		if special != 0 {
			return n + bits.TrailingZeros64(special)/8
		}
	}
	for n < len(text) && ' ' <= text[n] && text[n] < 0x7f && text[n] != '"' && text[n] != '\\' {
		n++
	}
	return n
}

func (q Quoting) appendEscape(buf []byte, c byte) []byte {
	const digits = "0123456789abcdef"
	switch c {
	case '"', '\\':
		return append(buf, '\\', c)
	case '\n':
		return append(buf, `\n`...)
	case '\r':
		return append(buf, `\r`...)
	case '\t':
		return append(buf, `\t`...)
	}
	if q == EscapeRequired {
		switch c {
		case '\b':
			return append(buf, `\b`...)
		case '\f':
			return append(buf, `\f`...)
		case 0x7f:
			return append(buf, c)
		}
	}
	return append(buf, '\\', 'u', '0', '0', digits[c>>4], digits[c&15])
}
