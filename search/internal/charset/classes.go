package charset

import (
	"strings"
	"sync"
	"unicode"
)

// A Repertoire says how far the named classes reach.
type Repertoire uint8

// The repertoires. Each further one is that of a [CodePage].
const (
	ASCII   Repertoire = iota // as in the C locale
	Unicode                   // as in the GNU C library's UTF-8 locales
)

// Class returns the POSIX class with the given name, such as "alpha".
func (rep Repertoire) Class(name string) (set Set, ok bool) {
	switch rep {
	case ASCII:
		return asciiClass(name)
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

var (
	unicodeAlnum = sync.OnceValue(func() Set {
		return fromTables(unicode.L, unicode.Nl, unicode.Nd, unicode.Other_Alphabetic)
	})
	unicodeWord  = sync.OnceValue(func() Set { return Union(unicodeAlnum(), Of('_')) })
	unicodePrint = sync.OnceValue(func() Set {
		return fromTables(unicode.L, unicode.M, unicode.N, unicode.P, unicode.S, unicode.Zs, unicode.Cf, unicode.Co)
	})
)

func breakingSpaces() Set { return fromTables(unicode.Zs).Minus(Of(0xa0, 0x2007, 0x202f)) }

// Property returns the characters with a Unicode general category, script or
// binary property, named as in Perl's \p{…}. Case, spaces, hyphens and
// underscores in the name do not count.
func Property(name string) (set Set, ok bool) {
	name = normaliseName(name)
	for _, prefix := range []string{"sc=", "sc:", "script=", "script:"} {
		name = strings.TrimPrefix(name, prefix)
	}
	switch name {
	case "any":
		return UTF8.All(), true
	case "ascii":
		return Set{{0, unicode.MaxASCII}}, true
	case "l&":
		return fromTables(unicode.Lu, unicode.Ll, unicode.Lt), true
	case "alpha", "alphabetic":
		return fromTables(unicode.L, unicode.Nl, unicode.Other_Alphabetic), true
	case "xan":
		return fromTables(unicode.L, unicode.N), true
	case "xwd":
		return Union(fromTables(unicode.L, unicode.N), Of('_')), true
	case "xsp", "xps":
		return Union(fromTables(unicode.White_Space), Of(0x180e)), true
	}
	for _, tables := range []map[string]*unicode.RangeTable{unicode.Categories, unicode.Scripts, unicode.Properties} {
		for known, table := range tables {
			if normaliseName(known) == name {
				return fromTables(table).Intersect(UTF8.All()), true
			}
		}
	}
	return nil, false
}

func normaliseName(name string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" -_", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}
