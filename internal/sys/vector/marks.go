package vector

import (
	"encoding/binary"
	"math/bits"
)

// MarksSize returns the room that the marks of a text of n bytes need.
func MarksSize(n int) int { return n/8 + 8 }

// MarkQuotes sets bit i%8 of marks[i/8] if text[i] is a double quote or a backslash, and otherwise clears
// it. It sets the bit for the end of the text too. Those after that are not defined.
func MarkQuotes(marks, text []byte) {
	_ = marks[MarksSize(len(text))-1] // assembly checks no bounds
	markQuotes(marks, text)
}

// NextMark returns the index of the first quote or backslash from one on, or the size of the text.
func NextMark(marks []byte, i int) int {
	for ; ; i = i&^7 + 64 {
		if word := binary.LittleEndian.Uint64(marks[i>>3:]) >> (i & 7); word != 0 {
			return i + bits.TrailingZeros64(word)
		}
	}
}

func markQuotesPortable(marks, text []byte) {
	const ones, lows, highs = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f, 0x8080808080808080
	const gather = 0x0002040810204081 // a product with this has the high bits of all bytes in its top byte
	for ; len(text) >= 8; text, marks = text[8:], marks[1:] {
		word := binary.LittleEndian.Uint64(text)
		quotes, backslashes := word^(ones*'"'), word^(ones*'\\')
		others := (quotes&lows + lows | quotes) & (backslashes&lows + lows | backslashes)
		marks[0] = byte((highs &^ others) * gather >> 56)
	}
	marks[0] = 1 << len(text)
	for i, c := range text {
		if c == '"' || c == '\\' {
			marks[0] |= 1 << i
		}
	}
}

// NextOf returns the index of the first of three bytes in text[from:], counted from the start of text, or len(text).
func NextOf(text []byte, from int, a, b, c byte) int {
	_ = text[from:] // assembly checks no bounds
	return nextOf(text, from, a, b, c)
}

func nextOfPortable(text []byte, from int, a, b, c byte) int {
	for i, x := range text[from:] {
		if x == a || x == b || x == c {
			return from + i
		}
	}
	return len(text)
}
