package vector

import "encoding/binary"

// MarkQuotes sets bit i%8 of marks[i/8] if text[i] is a double quote or a backslash, and otherwise clears
// it. Marks must have room for len(text)/8+4 bytes. What those hold after the bits of the text is not defined.
func MarkQuotes(marks, text []byte) {
	_ = marks[len(text)/8+3] // assembly checks no bounds
	markQuotes(marks, text)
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
	marks[0] = 0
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
