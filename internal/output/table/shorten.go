package table

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

const ellipsis = "..."

// shortenApart returns the short forms of the texts that do not fit so many columns. Where those of different texts
// would be the same, they show where the texts differ:
//
//	Mozilla/5.0 (X11...7.36    Mozilla...me/120.0 Sa...
//	Mozilla/5.0 (X11...7.36    Mozilla...me/121.0 Sa...
func shortenApart(texts []string, columns int) map[string]string {
	const rounds = 4 // each shows one more place, in less room
	slices.Sort(texts)
	texts = slices.DeleteFunc(slices.Compact(texts), func(text string) bool { return widthOf(text) <= columns })
	short, differences := make(map[string]string), make(map[string][]int)
	for range rounds {
		alike := make(map[string][]string)
		for _, text := range texts {
			short[text] = shorten(text, columns, differences[text])
			alike[short[text]] = append(alike[short[text]], text)
		}
		for _, group := range alike {
			if len(group) == 1 {
				continue
			}
			at := sharedStart(group[0], group[len(group)-1]) // they are in order
			for _, text := range group {
				differences[text] = append(differences[text], at)
			}
		}
	}
	return short
}

// sharedStart returns the length of the characters that two texts start with.
func sharedStart(a, b string) int {
	for i, r := range a {
		if !strings.HasPrefix(b[i:], string(r)) {
			return i
		}
	}
	return len(a)
}

// shorten makes a text fit so many columns. It keeps the start, and the surroundings of some offsets. Without
// any, it keeps the end.
func shorten(text string, columns int, offsets []int) string {
	if widthOf(text) <= columns {
		return text
	}
	room := columns - len(ellipsis)
	if len(offsets) == 0 {
		end := tail(text, room/2)
		return head(text, room-widthOf(end)) + ellipsis + end
	}
	const leastPart = 3
	offsets = slices.Compact(slices.Sorted(slices.Values(offsets)))
	offsets = offsets[:min(len(offsets), max(room/(leastPart+len(ellipsis)), 1))]
	room -= len(offsets) * len(ellipsis)
	part := max(room*2/3/len(offsets), min(room, leastPart))
	short := head(text, room-part*len(offsets))
	shown := len(short)
	for _, at := range offsets {
		from := max(at-len(tail(text[:at], part/3)), shown)
		if from > shown {
			short += ellipsis
		}
		shown = from + len(head(text[from:], part))
		short += text[from:shown]
	}
	rest := text[shown:]
	if room = columns - widthOf(short); widthOf(rest) > room {
		rest = head(rest, room-len(ellipsis)) + ellipsis
	}
	return short + rest
}

// head returns as much of the start of a text as fits so many columns.
func head(text string, columns int) string {
	for i, r := range text {
		columns -= columnsOf(r)
		if columns < 0 {
			return text[:i]
		}
	}
	return text
}

// tail returns as much of the end.
func tail(text string, columns int) string {
	for end := len(text); end > 0; {
		r, size := utf8.DecodeLastRuneInString(text[:end])
		columns -= columnsOf(r)
		if columns < 0 {
			return text[end:]
		}
		end -= size
	}
	return text
}

func widthOf(text string) (columns int) {
	for _, r := range text {
		columns += columnsOf(r)
	}
	return columns
}

func columnsOf(r rune) int {
	if r < utf8.RuneSelf {
		return 1
	}
	switch kind := width.LookupRune(r).Kind(); {
	case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		return 0
	case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
		return 2
	}
	return 1
}
