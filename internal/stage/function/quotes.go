package function

import "bytes"

// A quote is a kind of string or comment. What is in one is no code.
type quote struct {
	start, end string
	long       bool // whether it may take several lines
	raw        bool // whether a backslash in it stands for itself
}

// A longer start comes before a shorter one that it begins with.
var (
	cQuotes    = []quote{{"/*", "*/", true, true}, {cRawString, `)"`, true, true}, {`"`, `"`, false, false}}
	goQuotes   = []quote{{"/*", "*/", true, true}, {"`", "`", true, true}, {`"`, `"`, false, false}}
	javaQuotes = []quote{{"/*", "*/", true, true}, {`"""`, `"""`, true, false}, {`"`, `"`, false, false}}
	rustQuotes = []quote{
		{"/*", "*/", true, true}, {`"`, `"`, true, false},
		{`r"`, `"`, true, true}, {`r#"`, `"#`, true, true}, {`r##"`, `"##`, true, true}, {`r###"`, `"###`, true, true},
	}
	pythonQuotes = []quote{{`"""`, `"""`, true, false}, {"'''", "'''", true, false}, {`"`, `"`, false, false}, {"'", "'", false, false}}
)

// cRawString starts one of C++. A word may follow, which is then a part of its end too.
const cRawString = `R"`

// followQuotes takes a line and the quote that is open at its start, if any. It returns the one that
// is open at its end, and how many more braces the code outside quotes opens than it closes.
func (l *language) followQuotes(text []byte, open quote) (_ quote, braces int) {
	if l.quotes == nil {
		return open, 0
	}
	for whole := text; len(text) > 0; {
		if open.end != "" {
			size := open.sizeOfRest(text)
			if size < 0 {
				break
			}
			open = quote{}
			text = text[size:]
			continue
		}
		text = skipPlainCode(text)
		if len(text) == 0 {
			break
		}
		switch text[0] {
		case '{':
			braces++
		case '}':
			braces--
		case 'r', 'R':
			if startsWithAny(text[1:], `"#`) && !endsWithName(whole[:len(whole)-len(text)]) {
				open = l.quoteAt(text)
			}
		case '"', '\'', '`', '/', '#':
			if hasPrefix(text, l.comment) {
				return open, braces
			}
			open = l.quoteAt(text)
		}
		text = text[max(len(open.start), 1):]
	}
	if !open.long {
		return quote{}, braces
	}
	return open, braces
}

// notable has the bytes that are braces, or can start a quote or a comment.
var notable = [256]bool{'{': true, '}': true, '"': true, '\'': true, '`': true, '/': true, '#': true, 'r': true, 'R': true}

func skipPlainCode(code []byte) []byte {
	for at, c := range code {
		if notable[c] {
			return code[at:]
		}
	}
	return nil
}

// endsWithName takes the code before the r of what may be a raw string. That can have a prefix, such as b or u8.
func endsWithName(code []byte) bool {
	code = bytes.TrimRight(code, "bcuUL8")
	return len(code) > 0 && isNameByte(code[len(code)-1])
}

// sizeOfRest takes text that starts within the quote. It returns the offset after the quote's end, or -1.
func (q *quote) sizeOfRest(text []byte) int {
	for at := 0; at < len(text); at++ {
		switch {
		case text[at] == '\\' && !q.raw:
			at++
		case text[at] == q.end[0] && hasPrefix(text[at:], q.end):
			return at + len(q.end)
		}
	}
	return -1
}

// quoteAt returns the one that text starts with, or the zero quote.
func (l *language) quoteAt(text []byte) quote {
	for _, q := range l.quotes {
		switch {
		case text[0] != q.start[0] || !hasPrefix(text, q.start):
		case q.start == cRawString:
			return cRawStringAt(text, q)
		default:
			return q
		}
	}
	if hasPrefix(text, `'\`) || text[0] == '\'' && len(text) > 2 && text[2] == '\'' { // a character, and no lifetime of Rust's
		return quote{start: "'", end: "'"}
	}
	return quote{}
}

// cRawStringAt returns the zero quote if no parenthesis follows the word.
func cRawStringAt(text []byte, q quote) quote {
	word, _, found := bytes.Cut(text[len(q.start):], []byte("("))
	if !found || contains(word, `"`) {
		return quote{}
	}
	q.end = ")" + string(word) + `"`
	return q
}
