package rg

import (
	"unicode"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/search"
)

// endOfClusters returns where the first n grapheme clusters of a part end. A cluster is what is seen as one
// character, by the rules of Unicode's annex 29, but for that on the conjuncts of Indic scripts.
func endOfClusters(text output.Source, part search.Span, n int64) int64 {
	var last cluster
	for pos := part.Start; pos < part.End; {
		rest := text.From(pos)
		if len(rest) == 0 {
			break
		}
		kind, size := nextCharacter(rest[:min(int64(len(rest)), part.End-pos)])
		if !last.takes(kind) {
			if n == 0 {
				return pos
			}
			n--
			last = cluster{first: kind}
		}
		last.latest = kind
		last.length++
		pos += int64(size)
	}
	return part.End
}

// A characterKind is what a character does in a cluster.
type characterKind uint8

const (
	control characterKind = iota // it stands alone, and so do bytes that are not UTF-8
	ordinary
	carriageReturn
	lineFeed
	prefix // such as the Arabic sign for a number
	mark
	joiner
	picture
	flagLetter

	// The parts of a syllable of Hangul.
	leading
	vowel
	trailing
	openSyllable
	closedSyllable
)

// A cluster is what must be known of one to tell whether it goes on.
type cluster struct {
	first, latest characterKind
	length        int
}

func (c *cluster) takes(next characterKind) bool {
	if c.latest == control || c.latest == carriageReturn || c.latest == lineFeed {
		return c.latest == carriageReturn && next == lineFeed
	}
	if c.latest == prefix {
		return next != control && next != carriageReturn && next != lineFeed
	}
	switch next {
	case mark, joiner:
		return true
	case picture:
		return c.first == picture && c.latest == joiner
	case flagLetter:
		return c.first == flagLetter && c.length == 1
	case leading, openSyllable, closedSyllable:
		return c.latest == leading
	case vowel:
		return c.latest == leading || c.latest == vowel || c.latest == openSyllable
	case trailing:
		return c.latest > leading
	default:
		return false
	}
}

// nextCharacter takes the start of a character that is cut short for one.
func nextCharacter(text []byte) (_ characterKind, size int) {
	r, size := utf8.DecodeRune(text)
	if r != utf8.RuneError || size > 1 {
		return kindOf(r), size
	}
	for size < len(text) && !utf8.FullRune(text[:size+1]) {
		size++
	}
	return control, size
}

func kindOf(r rune) characterKind {
	const (
		firstSyllable, lastSyllable = 0xac00, 0xd7a3
		endingsOfSyllable           = 28
	)
	within := func(first, last rune) bool { return first <= r && r <= last }
	switch {
	case within(' ', '~'):
		return ordinary
	case r == '\r':
		return carriageReturn
	case r == '\n':
		return lineFeed
	case r == '\u200d':
		return joiner
	case unicode.In(r, unicode.M, unicode.Other_Grapheme_Extend), within(0x1f3fb, 0x1f3ff), r == '\u0e33', r == '\u0eb3': // tones of skin, and Thai and Lao am
		return mark
	case unicode.Is(unicode.Prepended_Concatenation_Mark, r):
		return prefix
	case unicode.In(r, unicode.Cc, unicode.Cf, unicode.Zl, unicode.Zp):
		return control
	case unicode.Is(unicode.Regional_Indicator, r):
		return flagLetter
	case within(0x1f000, 0x1faff), within(0x2190, 0x2bff):
		return picture
	case within(0x1100, 0x115f), within(0xa960, 0xa97c):
		return leading
	case within(0x1160, 0x11a7), within(0xd7b0, 0xd7c6):
		return vowel
	case within(0x11a8, 0x11ff), within(0xd7cb, 0xd7fb):
		return trailing
	case !within(firstSyllable, lastSyllable):
		return ordinary
	case (r-firstSyllable)%endingsOfSyllable == 0:
		return openSyllable
	}
	return closedSyllable
}
