// Package charset says what a character is: how it is spelled in bytes, which
// classes it belongs to, and which others it equals when case is ignored.
package charset

import (
	"iter"
	"unicode"
	"unicode/utf8"
)

// An Encoding cuts bytes into characters.
type Encoding uint8

const (
	// UTF8 reads UTF-8. A byte that is not part of a valid sequence is a
	// character of its own, a stray byte, which belongs to no class.
	UTF8 Encoding = iota

	// Bytes makes each byte a character, as the C locale does.
	Bytes
)

// Stray bytes are numbered among the surrogates, which valid UTF-8 never holds.
const (
	firstSurrogate = 0xd800
	lastSurrogate  = 0xdfff
	strayBase      = 0xdc00
)

// Stray returns the character that stands for the stray byte c.
func Stray(c byte) rune { return strayBase + rune(c) }

// IsStray reports whether r stands for a stray byte.
func IsStray(r rune) bool { return r >= strayBase+utf8.RuneSelf && r <= strayBase+0xff }

// AsStrays returns the stray bytes that, read as Latin-1, are in the set.
func (s Set) AsStrays() Set {
	strays := s.Intersect(Set{{utf8.RuneSelf, 0xff}})
	for i, r := range strays {
		strays[i] = Range{strayBase + r.Lo, strayBase + r.Hi}
	}
	return strays
}

// AsBytes returns the bytes of a set that has only ASCII and stray bytes.
func (s Set) AsBytes() (bytes Set, ok bool) {
	for _, r := range s {
		switch {
		case r.Hi < utf8.RuneSelf:
			bytes = append(bytes, r)
		case IsStray(r.Lo) && IsStray(r.Hi):
			bytes = append(bytes, Range{r.Lo - strayBase, r.Hi - strayBase})
		default:
			return nil, false
		}
	}
	return normalise(bytes), true
}

// Decode returns the first character of a non-empty text, and its size.
func (e Encoding) Decode(text []byte) (r rune, size int) {
	if text[0] < utf8.RuneSelf || e == Bytes {
		return rune(text[0]), 1
	}
	r, size = utf8.DecodeRune(text)
	if size == 1 {
		r = Stray(text[0])
	}
	return r, size
}

// DecodeString is [Encoding.Decode] for a string.
func (e Encoding) DecodeString(text string) (r rune, size int) {
	var head [utf8.UTFMax]byte
	return e.Decode(head[:copy(head[:], text)])
}

// DecodeLast returns the last character of a non-empty text, and its size.
func (e Encoding) DecodeLast(text []byte) (r rune, size int) {
	last := text[len(text)-1]
	if last < utf8.RuneSelf || e == Bytes {
		return rune(last), 1
	}
	r, size = utf8.DecodeLastRune(text)
	if size == 1 {
		r = Stray(last)
	}
	return r, size
}

// Chars yields the characters of text.
func (e Encoding) Chars(text string) iter.Seq[rune] {
	return func(yield func(rune) bool) {
		for text != "" {
			r, size := e.DecodeString(text)
			if !yield(r) {
				return
			}
			text = text[size:]
		}
	}
}

// Count returns the number of characters in text.
func (e Encoding) Count(text string) int {
	if e == Bytes {
		return len(text)
	}
	return utf8.RuneCountInString(text)
}

// Append appends the bytes that spell r.
func (e Encoding) Append(text []byte, r rune) []byte {
	if e == Bytes || IsStray(r) {
		return append(text, byte(r))
	}
	return utf8.AppendRune(text, r)
}

// All returns the set of all characters, without the stray bytes.
func (e Encoding) All() Set {
	if e == Bytes {
		return Set{{0, 0xff}}
	}
	return Set{{0, firstSurrogate - 1}, {lastSurrogate + 1, unicode.MaxRune}}
}
