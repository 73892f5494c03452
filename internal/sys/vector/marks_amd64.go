//go:build !purego

package vector

func markQuotes(marks, text []byte) {
	if level >= narrow && len(text) >= narrowLane {
		markQuotesAVX2(&marks[0], &text[0], len(text))
		return
	}
	markQuotesPortable(marks, text)
}

func nextOf(text []byte, from int, a, b, c byte) int {
	if level >= narrow && len(text) >= narrowLane {
		return nextOfAVX2(&text[0], from, len(text), a, b, c)
	}
	return nextOfPortable(text, from, a, b, c)
}

//go:noescape
func markQuotesAVX2(marks, text *byte, n int)

//go:noescape
func nextOfAVX2(text *byte, from, n int, a, b, c byte) int
