package fields

import (
	"encoding/binary"
	"math/bits"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// Most fields of a line are ones that no path names. The loops here pass over runs of those, as
// loggers write them, and stop at anything that needs a closer look.

// maxSkipped is how deep a value may be nested to be passed over at once.
const maxSkipped = 4

// skipMembers takes the index of a name's opening quote. It returns the index after the last value that
// it has passed, or the same index.
func skipMembers(text []byte, i int, initials *[256]bool, depth int) (end int) {
	for end = i; i+1 < len(text) && text[i] == '"' && !initials[text[i+1]]; {
		i = skipPlain(text, i+1)
		if i+3 >= len(text) || text[i] != '"' || text[i+1] != ':' {
			return end
		}
		i += len(`":`)
		if text[i] == ' ' {
			i++
		}
		if text[i] != '"' {
			i = skipValue(text, i, depth)
		} else if i = skipPlain(text, i+1); i < len(text) && text[i] == '"' {
			i++
		} else {
			i = skipString(text, i)
		}
		if i == broken {
			return end
		}
		end = i
		if i+1 >= len(text) || text[i] != ',' {
			return end
		}
		if i++; text[i] == ' ' {
			i++
		}
	}
	return end
}

// skipValue returns the index after a value, or broken.
func skipValue(text []byte, i, depth int) (end int) {
	switch c := ascii.At(text, i); {
	case c == '"':
		return skipString(text, i+1)
	case c != '{' && c != '[':
		return scanLiteral(text, i)
	case depth == maxSkipped:
		return broken
	case c == '{':
		end = skipMembers(text, i+1, &unwanted.initials, depth+1)
		if ascii.At(text, end) == '}' {
			return end + 1
		}
		return broken
	}
	for {
		i = skipValue(text, skipSpace(text, i+1), depth+1)
		switch {
		case i == broken || i == len(text):
			return broken
		case text[i] == ']':
			return i + 1
		case text[i] != ',':
			return broken
		}
	}
}

// skipString takes an index in a string, and returns that after its closing quote, or broken.
func skipString(text []byte, i int) (end int) {
	end, escapes := scanString(text, i)
	if escapes == badEscapes {
		return broken
	}
	return end + 1
}

// skipPlain returns the index of the next quote or backslash, or one among the last seven bytes that is not after it.
// It looks at eight bytes at a time. Most strings are too short for a call of a vector kernel to pay.
func skipPlain(text []byte, i int) int {
	for ; i+8 <= len(text); i += 8 {
		if found := quotesAndBackslashes(text[i : i+8 : i+8]); found != 0 {
			return i + bits.TrailingZeros64(found)>>3
		}
	}
	return i
}

// skipPairs takes the index of a word, and returns that of the first word that it does not pass. It passes
// the plain pairs whose names lead nowhere from a node.
func skipPairs(text []byte, word int, root *node) int {
	for word < len(text) {
		i := endOfName(text, word)
		if i+1 >= len(text) || text[i] != '=' || root.find(text[word:i]) != &unwanted {
			return word
		}
		switch text[i+1] {
		case '\'', '{', '[', '<':
			return word
		case '"':
			if i = closingQuote(text, i+2) + 1; i > len(text) {
				return word
			}
		default:
			i = endOfWord(text, i+1)
		}
		word = skipSpace(text, i)
	}
	return word
}

// endOfName returns the index of the next equals sign, brace or byte up to the double quote, or the text's length.
func endOfName(text []byte, i int) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	for ; i+8 <= len(text); i += 8 {
		word := binary.LittleEndian.Uint64(text[i : i+8])
		if found := ((word - ones*'#') | (word ^ ones*'=' - ones) | (word ^ ones*'{' - ones)) &^ word & highs; found != 0 {
			return i + bits.TrailingZeros64(found)>>3
		}
	}
	for i < len(text) && text[i] > '"' && text[i] != '=' && text[i] != '{' {
		i++
	}
	return i
}

// endOfWord returns the index of the next blank, or the text's length.
func endOfWord(text []byte, i int) int {
	const ones, highs = 0x0101010101010101, 0x8080808080808080
	for ; i+8 <= len(text); i += 8 {
		word := binary.LittleEndian.Uint64(text[i : i+8])
		if found := (word - ones*'!') &^ word & highs; found != 0 { // its lowest bit is in the first byte below !
			i += bits.TrailingZeros64(found) >> 3
			break
		}
	}
	for i < len(text) && text[i] != ' ' && text[i] != '\t' {
		i++
	}
	return i
}
