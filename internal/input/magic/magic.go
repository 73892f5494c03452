// Package magic compares the first bytes of an input with the mark of a format. In a
// mark, ? stands for any byte.
package magic

// agree reports whether head and mark agree as far as both go.
func agree(head []byte, mark string) bool {
	for i := range min(len(head), len(mark)) {
		if head[i] != mark[i] && mark[i] != '?' {
			return false
		}
	}
	return true
}

// Has reports whether head starts with one of the marks.
func Has(head []byte, marks ...string) bool {
	for _, mark := range marks {
		if len(head) >= len(mark) && agree(head, mark) {
			return true
		}
	}
	return false
}

// Begins reports whether head is the start of one of the marks, and not all of it.
func Begins(head []byte, marks ...string) bool {
	for _, mark := range marks {
		if len(head) < len(mark) && agree(head, mark) {
			return true
		}
	}
	return false
}
