package charset

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// A CodePage is a character set with one byte for each character, and ASCII in its lower half.
// It gives the upper half classes and cases. The zero CodePage gives it none.
type CodePage uint8

// codePages has the names by which locales know them, in lower case and without punctuation.
var codePages = [...]struct {
	name  string
	chars **charmap.Charmap // so that the table needs no work at start-up
}{
	1: {"iso88591", &charmap.ISO8859_1}, {"iso88592", &charmap.ISO8859_2}, {"iso88593", &charmap.ISO8859_3},
	{"iso88594", &charmap.ISO8859_4}, {"iso88595", &charmap.ISO8859_5}, {"iso88596", &charmap.ISO8859_6},
	{"iso88597", &charmap.ISO8859_7}, {"iso88598", &charmap.ISO8859_8}, {"iso88599", &charmap.ISO8859_9},
	{"iso885910", &charmap.ISO8859_10}, {"iso885913", &charmap.ISO8859_13}, {"iso885914", &charmap.ISO8859_14},
	{"iso885915", &charmap.ISO8859_15}, {"iso885916", &charmap.ISO8859_16},
	{"koi8r", &charmap.KOI8R}, {"koi8u", &charmap.KOI8U}, {"tis620", &charmap.Windows874},
	{"cp1250", &charmap.Windows1250}, {"cp1251", &charmap.Windows1251}, {"cp1252", &charmap.Windows1252},
	{"cp1253", &charmap.Windows1253}, {"cp1254", &charmap.Windows1254}, {"cp1255", &charmap.Windows1255},
	{"cp1256", &charmap.Windows1256}, {"cp1257", &charmap.Windows1257},
	{"cp437", &charmap.CodePage437}, {"cp850", &charmap.CodePage850}, {"cp852", &charmap.CodePage852},
	{"cp866", &charmap.CodePage866},
}

// CodePageNamed returns the code page with a name such as KOI8-R, or zero for no name.
func CodePageNamed(name string) (_ CodePage, ok bool) {
	if name == "" {
		return 0, true
	}
	name = strings.NewReplacer("windows", "cp", "ibm", "cp").Replace(normaliseName(name))
	for i, page := range codePages {
		if page.name == name {
			return CodePage(i), true
		}
	}
	return 0, false
}

// Fold returns the rule for ignoring case.
func (p CodePage) Fold() Fold {
	if p == 0 {
		return FoldASCII
	}
	return FoldSimple + Fold(p)
}

// Repertoire returns the named classes.
func (p CodePage) Repertoire() Repertoire {
	if p == 0 {
		return ASCII
	}
	return Unicode + Repertoire(p)
}

// char returns what a byte stands for, or [utf8.RuneError].
func (p CodePage) char(c rune) rune {
	if p == 0 && c >= utf8.RuneSelf || c > 0xff {
		return utf8.RuneError
	}
	if p == 0 {
		return c
	}
	return (*codePages[p].chars).DecodeByte(byte(c))
}

// IsUpper reports whether a byte is a capital letter.
func (p CodePage) IsUpper(c rune) bool { return unicode.IsUpper(p.char(c)) }

// Equivalents is like the function of that name, for a byte.
func (p CodePage) Equivalents(c rune) Set { return p.bytesOf(Equivalents(p.char(c))) }

// variants appends the bytes that equal c but for case.
func (p CodePage) variants(chars []rune, c rune) []rune {
	if p.char(c) == utf8.RuneError {
		return append(chars, c)
	}
	var buffer [4]rune
	for _, r := range FoldUpper.unicodeVariants(buffer[:0], p.char(c)) {
		if variant, ok := (*codePages[p].chars).EncodeRune(r); ok {
			chars = append(chars, rune(variant))
		}
	}
	return chars
}

// bytesOf returns the bytes that stand for the characters of a set.
func (p CodePage) bytesOf(set Set) Set {
	var bytes []rune
	for c := range rune(0x100) {
		if r := p.char(c); r != utf8.RuneError && set.Has(r) {
			bytes = append(bytes, c)
		}
	}
	return Of(bytes...)
}
