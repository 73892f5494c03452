package output

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

// maxColourSequence is the length of the longest colour sequence that is let through.
const maxColourSequence = 64

// AppendEscaped appends a name, a value or a message so that a terminal shows it and does not
// obey it. Control characters other than tabs become \xHH. So do the controls of the direction of
// text, with which one name can look like another.
func AppendEscaped(buf []byte, text string) []byte {
	for rest := []byte(text); len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if r >= utf8.RuneSelf && unicode.Is(unicode.Bidi_Control, r) {
			buf = appendHex(buf, rest[:size])
		} else {
			buf, size = appendChar(buf, rest)
		}
		rest = rest[size:]
	}
	return buf
}

// appendChar appends the first character of text, escaped if it is a control character. It leaves
// the controls of direction alone, as lines in Arabic or Hebrew need them.
func appendChar(buf, text []byte) (_ []byte, size int) {
	r, size := utf8.DecodeRune(text)
	if size == 1 {
		r = rune(text[0]) // a terminal for Latin-1 takes 0x9b as a control
	}
	if r == '\t' || !unicode.IsControl(r) {
		return append(buf, text[:size]...), size
	}
	return appendHex(buf, text[:size]), size
}

func appendHex(buf, char []byte) []byte {
	const digits = "0123456789abcdef"
	for _, c := range char {
		buf = append(buf, '\\', 'x', digits[c>>4], digits[c&15])
	}
	return buf
}

// colourSequence returns the sequence that text starts with, if it does no more
// than set the colour or, as after GNU grep's colours, erase the rest of the line.
func colourSequence(text []byte) []byte {
	text = text[:min(len(text), maxColourSequence)]
	if bytes.HasPrefix(text, []byte(eraseRest)) {
		return text[:len(eraseRest)]
	}
	inside, ok := bytes.CutPrefix(text, []byte("\x1b["))
	if rest := bytes.TrimLeft(inside, "0123456789;:"); ok && len(rest) > 0 && rest[0] == 'm' {
		return text[:len(text)-len(rest)+1]
	}
	return nil
}
