//go:build !purego

package vector

func markQuotes(marks, text []byte) {
	if level >= narrow && len(text) >= narrowLane {
		markQuotesAVX2(&marks[0], &text[0], len(text))
		return
	}
	markQuotesPortable(marks, text)
}

//go:noescape
func markQuotesAVX2(marks, text *byte, n int)
