package charset

import (
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// accents are the combining marks that Latin, Greek and Cyrillic share. The long solidus is left
// out, as it is the stroke that makes ≠ of =.
var accents = Set{{0x300, 0x337}, {0x339, 0x36f}, {0x1ab0, 0x1aff}, {0x1dc0, 0x1dff}, {0xfe20, 0xfe2f}}

// Accents returns the combining marks that can be ignored. The set must not be changed.
func Accents() Set { return accents }

// Unicode does not divide the letters with a stroke into a letter and a mark.
const (
	stroked   = "ØøŁłĐđĦħŦŧ"
	unstroked = "OoLlDdHhTt"
)

// withoutAccents returns the one letter that is left of a decomposed text, if there is only one.
func withoutAccents(decomposed string) (r rune, ok bool) {
	plain := strings.Map(func(r rune) rune {
		if i := strings.IndexRune(stroked, r); i >= 0 {
			return rune(unstroked[i/len("ø")])
		}
		if accents.Has(r) {
			return -1
		}
		return r
	}, decomposed)
	r, size := utf8.DecodeRuneInString(plain)
	return r, size == len(plain) && unicode.IsLetter(r)
}

// bases has each letter with an accent, and the letter without.
var bases = sync.OnceValue(func() map[rune]rune {
	table := make(map[rune]rune)
	for r := range (Set{{0xc0, 0x4ff}, {0x1e00, 0x1fff}, {0x2126, 0x212b}}).Chars() {
		if base, ok := withoutAccents(norm.NFD.String(string(r))); ok && base != r {
			table[r] = base
		}
	}
	return table
})

// Base returns a letter without its accents, and any other character as it is.
func Base(r rune) rune {
	if base, ok := bases()[r]; ok {
		return base
	}
	return r
}

// WithBases returns the set with its letters also without their accents.
func (s Set) WithBases() Set {
	var added []rune
	for r, base := range bases() {
		if s.Has(r) {
			added = append(added, base)
		}
	}
	return Union(s, Of(added...))
}

// WithAnyAccent returns the characters whose [Base] is in the set, but no combining accent.
func (s Set) WithAnyAccent() Set {
	var added, removed []rune
	for r, base := range bases() {
		switch has := s.Has(base); {
		case has == s.Has(r):
		case has:
			added = append(added, r)
		default:
			removed = append(removed, r)
		}
	}
	return Union(s, Of(added...)).Minus(Union(Of(removed...), accents))
}

// Equivalents returns what [[=r=]] matches in the locale of a language: the same letter in either
// case, with any accents, and in forms such as ª and Ⓐ.
func Equivalents(r rune) Set {
	primary := func(r rune) rune {
		if strings.ContainsRune("Йй", r) { // which is sorted as a letter of its own
			return unicode.ToLower(r)
		}
		if base, ok := withoutAccents(norm.NFKD.String(string(r))); ok {
			return unicode.ToLower(base)
		}
		return unicode.ToLower(r)
	}
	want := primary(r)
	chars := []rune{r, unicode.ToLower(r), unicode.ToUpper(r)}
	decomposable := Set{{'A', 0x58f}, {0x1d00, 0x24ff}, {0xff21, 0xff5a}, {0x1d400, 0x1d7cb}, {0x1f130, 0x1f149}}
	for other := range decomposable.Chars() {
		if primary(other) == want {
			chars = append(chars, other)
		}
	}
	return Of(chars...)
}

// WithLigatures returns the set with each ligature of which it has all the letters.
func (s Set) WithLigatures() Set {
	var added []rune
	for _, l := range ligatures {
		if !strings.ContainsFunc(l.Letters, func(r rune) bool { return !s.Has(r) }) {
			added = append(added, l.Char)
		}
	}
	return Union(s, Of(added...))
}
