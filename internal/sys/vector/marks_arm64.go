//go:build !purego

package vector

func markQuotes(marks, text []byte) {
	if whole := len(text) / lane * lane; level == narrow && whole > 0 {
		markQuotesNEON(&marks[0], &text[0], whole)
		marks, text = marks[whole/8:], text[whole:]
	}
	markQuotesPortable(marks, text)
}

func nextOf(text []byte, from int, a, b, c byte) int {
	if whole := (len(text) - from) / lane * lane; level == narrow && whole > 0 {
		from += passOthersNEON(&text[from], whole, a, b, c)
	}
	return nextOfPortable(text, from, a, b, c)
}

// passOthersNEON returns the index of the first of the three bytes, or n.
//
//go:noescape
func passOthersNEON(text *byte, n int, a, b, c byte) int

//go:noescape
func markQuotesNEON(marks, text *byte, n int)
