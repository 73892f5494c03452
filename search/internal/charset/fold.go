package charset

import (
	"slices"
	"unicode"
	"unicode/utf8"
)

// A Fold is a rule for ignoring case.
type Fold uint8

const (
	// NoFold keeps all characters apart.
	NoFold Fold = iota

	// FoldASCII equates only the letters a to z with A to Z.
	FoldASCII

	// FoldUpper equates characters that have the same upper case, as GNU grep
	// does: i, I and dotless ı, but not k and the Kelvin sign.
	FoldUpper

	// FoldSimple is Unicode's simple case folding, which Perl syntax uses:
	// k, K and the Kelvin sign, but not i and ı.
	FoldSimple

	// Each further rule is that of a [CodePage].
)

const (
	dotlessI  = 'ı'     // the one letter outside the folding orbit of its upper case
	lastCased = 0x1e943 // the last character with another case
)

// Encoding returns the encoding of the characters that the rule is about.
func (f Fold) Encoding() Encoding {
	if f == FoldUpper || f == FoldSimple {
		return UTF8
	}
	return Bytes
}

// Set returns r and the characters that equal it.
func (f Fold) Set(r rune) Set { return Of(f.Variants(nil, r)...) }

// Variants appends r and the characters that equal it.
func (f Fold) Variants(chars []rune, r rune) []rune {
	if f == NoFold || f == FoldASCII && r >= utf8.RuneSelf {
		return append(chars, r)
	}
	if f > FoldSimple {
		return CodePage(f-FoldSimple).variants(chars, r)
	}
	return f.unicodeVariants(chars, r)
}

func (f Fold) unicodeVariants(chars []rune, r rune) []rune {
	if f == FoldUpper {
		r = unicode.ToUpper(r)
		if r == 'I' {
			chars = append(chars, dotlessI)
		}
	}
	chars = append(chars, r)
	for v := unicode.SimpleFold(r); v != r; v = unicode.SimpleFold(v) {
		if f == FoldSimple || f == FoldASCII && v < utf8.RuneSelf || f == FoldUpper && unicode.ToUpper(v) == r {
			chars = append(chars, v)
		}
	}
	return chars
}

// Equal reports whether a and b are the same but for case.
func (f Fold) Equal(a, b rune) bool {
	var buf [4]rune
	return a == b || slices.Contains(f.Variants(buf[:0], a), b)
}

// Close returns the set with all variants of its characters.
func (f Fold) Close(set Set) Set {
	if f == NoFold {
		return set
	}
	var added, variants []rune
	for r := range set.Intersect(Set{{'A', lastCased}}).Chars() {
		variants = f.Variants(variants[:0], r)
		for _, v := range variants {
			if v != r && !set.Has(v) {
				added = append(added, v)
			}
		}
	}
	return Union(set, Of(added...))
}
