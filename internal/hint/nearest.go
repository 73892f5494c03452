package hint

import (
	"strings"
	"unicode"
)

// nearest returns the name that a text is most likely a slip for, or nothing if none is near. Of equals, it is the first.
func nearest(text string, names []string) (best string) {
	text = strings.ToLower(text)
	least := 1 + min(len(text)/3, 3)
	for _, name := range names {
		if max(len(name)-len(text), len(text)-len(name)) >= least {
			continue
		}
		if d := distance(text, strings.ToLower(name)); d < least {
			best, least = name, d
		}
	}
	return best
}

// distance counts the bytes to insert, delete, replace or swap with a neighbour, to make one text of the other.
func distance(a, b string) int {
	var twoAbove, above []int
	for i := range len(a) + 1 {
		row := make([]int, len(b)+1)
		for j := range row {
			switch {
			case i == 0 || j == 0:
				row[j] = i + j
			case a[i-1] == b[j-1]:
				row[j] = above[j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				row[j] = 1 + min(above[j], row[j-1], twoAbove[j-2])
			default:
				row[j] = 1 + min(above[j], row[j-1], above[j-1])
			}
		}
		twoAbove, above = above, row
	}
	return above[len(b)]
}

func partsWords(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

func isWord(text string) bool { return text != "" && !strings.ContainsFunc(text, partsWords) }
