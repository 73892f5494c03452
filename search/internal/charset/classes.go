package charset

import (
	"sync"
	"unicode"
)

// A Repertoire says how far the named classes reach.
type Repertoire uint8

// The repertoires. Each further one is that of a [CodePage].
const (
	ASCII   Repertoire = iota // as in the C locale
	Perl                      // as in PCRE2 under (*UCP)
	PCRE2                     // likewise from version 10.43 on, where words have marks and connectors
	Rust                      // as in Rust's regex, whose POSIX classes are those of ASCII
	Unicode                   // as in the GNU C library's UTF-8 locales
)

// Class returns the POSIX class with the given name, such as "alpha".
func (rep Repertoire) Class(name string) (set Set, ok bool) {
	switch rep {
	case ASCII, Rust:
		return asciiClass(name)
	case Perl, PCRE2:
		return perlClass(name)
	case Unicode:
		return unicodeClass(name)
	}
	set, ok = unicodeClass(name)
	return CodePage(rep - Unicode).bytesOf(set), ok
}

// Word returns the characters that words are made of: letters, digits and the
// underscore.
func (rep Repertoire) Word() Set {
	switch rep {
	case ASCII:
		return Set{{'0', '9'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}}
	case Perl:
		return perlWord()
	case PCRE2:
		return pcre2Word()
	case Rust:
		return rustWord()
	case Unicode:
		return unicodeWord()
	}
	return CodePage(rep - Unicode).bytesOf(unicodeWord())
}

func asciiClass(name string) (Set, bool) {
	switch name {
	case "alnum":
		return Set{{'0', '9'}, {'A', 'Z'}, {'a', 'z'}}, true
	case "alpha":
		return Set{{'A', 'Z'}, {'a', 'z'}}, true
	case "blank":
		return Of('\t', ' '), true
	case "cntrl":
		return Set{{0, 0x1f}, {0x7f, 0x7f}}, true
	case "digit":
		return Set{{'0', '9'}}, true
	case "graph":
		return Set{{'!', '~'}}, true
	case "lower":
		return Set{{'a', 'z'}}, true
	case "print":
		return Set{{' ', '~'}}, true
	case "punct":
		return Set{{'!', '/'}, {':', '@'}, {'[', '`'}, {'{', '~'}}, true
	case "space":
		return Set{{'\t', '\r'}, {' ', ' '}}, true
	case "upper":
		return Set{{'A', 'Z'}}, true
	case "xdigit":
		return Set{{'0', '9'}, {'A', 'F'}, {'a', 'f'}}, true
	}
	return nil, false
}

func unicodeClass(name string) (Set, bool) {
	switch name {
	case "alnum":
		return unicodeAlnum(), true
	case "alpha": // with the digits of other scripts, for which "digit" has no room
		return unicodeAlnum().Minus(Set{{'0', '9'}}), true
	case "blank":
		return Union(breakingSpaces(), Of('\t')), true
	case "cntrl":
		return fromTables(unicode.Cc, unicode.Zl, unicode.Zp), true
	case "graph":
		return unicodePrint().Minus(breakingSpaces()), true
	case "lower": // with the title-case digraphs, which have an upper case
		return Union(fromTables(unicode.Ll, unicode.Other_Lowercase), Of('ǅ', 'ǈ', 'ǋ', 'ǲ')), true
	case "print":
		return unicodePrint(), true
	case "punct":
		return unicodePrint().Minus(Union(breakingSpaces(), unicodeAlnum())), true
	case "space":
		return Union(breakingSpaces(), fromTables(unicode.Zl, unicode.Zp), Set{{'\t', '\r'}}), true
	case "upper":
		return fromTables(unicode.Lu, unicode.Lt, unicode.Other_Uppercase), true
	}
	return asciiClass(name)
}

func perlClass(name string) (Set, bool) {
	switch name {
	case "alnum":
		return fromTables(unicode.L, unicode.N), true
	case "alpha":
		return fromTables(unicode.L), true
	case "blank":
		return Union(fromTables(unicode.Zs), Of('\t', vowelSeparator)), true
	case "cntrl":
		return fromTables(unicode.Cc), true
	case "digit":
		return fromTables(unicode.Nd), true
	case "graph":
		return perlGraph(), true
	case "lower":
		return fromTables(unicode.Ll), true
	case "print":
		return Union(perlGraph(), fromTables(unicode.Zs), Of(vowelSeparator)), true
	case "punct":
		ascii, _ := asciiClass(name)
		return Union(fromTables(unicode.P), ascii), true
	case "space":
		return Union(fromTables(unicode.White_Space), Of(vowelSeparator)), true
	case "upper":
		return fromTables(unicode.Lu), true
	}
	return asciiClass(name)
}

// vowelSeparator is Mongolian. Unicode once counted it as a space, and PCRE2 still does.
const vowelSeparator = 0x180e

func perlGraph() Set {
	invisible := Set{{0x61c, 0x61c}, {vowelSeparator, vowelSeparator}, {0x2066, 0x2069}}
	return fromTables(unicode.L, unicode.M, unicode.N, unicode.P, unicode.S, unicode.Cf).Minus(invisible)
}

var (
	perlWord  = sync.OnceValue(func() Set { return Union(fromTables(unicode.L, unicode.N), Of('_')) })
	pcre2Word = sync.OnceValue(func() Set { return fromTables(unicode.L, unicode.N, unicode.Mn, unicode.Pc) })
	rustWord  = sync.OnceValue(func() Set {
		return fromTables(unicode.L, unicode.Nl, unicode.Other_Alphabetic, unicode.M, unicode.Nd, unicode.Pc, unicode.Join_Control)
	})
	unicodeAlnum = sync.OnceValue(func() Set {
		return fromTables(unicode.L, unicode.Nl, unicode.Nd, unicode.Other_Alphabetic)
	})
	unicodeWord  = sync.OnceValue(func() Set { return Union(unicodeAlnum(), Of('_')) })
	unicodePrint = sync.OnceValue(func() Set {
		return fromTables(unicode.L, unicode.M, unicode.N, unicode.P, unicode.S, unicode.Zs, unicode.Cf, unicode.Co)
	})
)

func breakingSpaces() Set { return fromTables(unicode.Zs).Minus(Of(0xa0, 0x2007, 0x202f)) }
