package output

import (
	"bytes"
	"encoding/json"
	"slices"
	"strconv"
	"unicode/utf8"
)

// JSONKeys returns what goes before each value of an object with the given names. A name that comes
// again gets a number, as in count_2.
func JSONKeys(names []string) [][]byte {
	var taken []string
	keys := make([][]byte, len(names))
	for i, name := range names {
		for n := 2; slices.Contains(taken, name); n++ {
			name = names[i] + "_" + strconv.Itoa(n)
		}
		taken = append(taken, name)
		if i > 0 {
			keys[i] = []byte{','}
		}
		keys[i] = append(AppendJSONString(keys[i], []byte(name)), ':')
	}
	return keys
}

// AppendJSONString appends any bytes as a string. One that is not UTF-8 is spelled \xHH in it.
func AppendJSONString(buf, text []byte) []byte {
	return append(appendJSONBytes(append(buf, '"'), text), '"')
}

// appendJSONBytes appends the inside of such a string.
func appendJSONBytes(buf, text []byte) []byte {
	if utf8.Valid(text) {
		return EscapeAll.appendText(buf, text)
	}
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if r == utf8.RuneError && size == 1 {
			buf = appendHex(append(buf, '\\'), text[:size])
		} else {
			buf = EscapeAll.appendText(buf, text[:size])
		}
		text = text[size:]
	}
	return buf
}

// AppendJSONValue appends a value that had no quotes in its log: as it stands if it is a number, true, false,
// null, an object or an array, and otherwise as a string.
func AppendJSONValue(buf, text []byte) []byte {
	if isJSONValue(text) {
		return appendOnOneLine(buf, text)
	}
	return AppendJSONString(buf, text)
}

func isJSONValue(text []byte) bool {
	switch {
	case len(text) == 0, text[len(text)-1] <= ' ':
		return false
	case text[0] == '{', text[0] == '[':
		return json.Valid(text) && utf8.Valid(text)
	case text[0] == '-', text[0]-'0' < 10:
		return json.Valid(text) && !looksLikeHash(text)
	}
	return string(text) == "true" || string(text) == "false" || string(text) == "null"
}

// looksLikeHash reports whether a number is more likely hexadecimal, as 12e4567 is.
func looksLikeHash(number []byte) bool {
	const shortest = 7
	return len(number) >= shortest && bytes.IndexByte(number, 'e') >= 0 && !bytes.ContainsAny(number, ".+-")
}

// appendOnOneLine appends whole characters of valid JSON, without any that a terminal obeys.
func appendOnOneLine(buf, text []byte) []byte {
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c < ' ': // which is between two tokens
			buf = append(buf, ' ')
		case c == 0x7f:
			buf = EscapeAll.appendText(buf, text[i:i+1])
		case c == 0xc2:
			buf = EscapeAll.appendText(buf, text[i:i+2])
			i++
		default:
			buf = append(buf, c)
		}
	}
	return buf
}
