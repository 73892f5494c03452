package fields

import "bytes"

// readLogfmt reads the words of the form name=value. It passes over other words, such as those
// of a prefix, and over what is in quotes. A line that is cut within quotes keeps the fields before them.
func (r *Reader) readLogfmt(text []byte) {
	for i := skipSpace(text, 0); i < len(text); i = skipSpace(text, i) {
		start := i
		for i < len(text) && text[i] > ' ' && text[i] != '=' && text[i] != '"' {
			i++
		}
		name := text[start:i]
		if i == len(text) || text[i] <= ' ' {
			i++
			continue
		}
		isField := text[i] == '='
		if isField {
			i++
		}
		var v Value
		v, i = cutWord(text, i)
		if isField && v.Kind != Missing {
			r.set(name, v)
		}
	}
}

// cutWord returns the word or the quoted string at an index, and the index after it. The value
// is missing if the quote is not closed.
func cutWord(text []byte, i int) (v Value, end int) {
	if i == len(text) || text[i] != '"' {
		end = i
		for end < len(text) && text[end] != ' ' && text[end] != '\t' {
			end++
		}
		return Value{Kind: Bare, raw: text[i:end]}, end
	}
	for end = nextQuoteOrBackslash(text, i+1); end < len(text); end = nextQuoteOrBackslash(text, min(end+2, len(text))) {
		if text[end] == '"' {
			raw := text[i+1 : end]
			return Value{Kind: String, raw: raw, escaped: bytes.IndexByte(raw, '\\') >= 0}, end + 1
		}
	}
	return v, len(text)
}
