//go:build !purego

package vector

func markQuotes(marks, text []byte) {
	if whole := len(text) / lane * lane; level == narrow && whole > 0 {
		markQuotesNEON(&marks[0], &text[0], whole)
		marks, text = marks[whole/8:], text[whole:]
	}
	markQuotesPortable(marks, text)
}

//go:noescape
func markQuotesNEON(marks, text *byte, n int)
