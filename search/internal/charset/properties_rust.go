package charset

import (
	"errors"
	"slices"
	"strings"
	"unicode"
)

// The errors of [RustProperty], in the words of Rust's regex.
var (
	errNoProperty = errors.New("Unicode property not found")       //nolint:staticcheck // Unicode is a name
	errNoValue    = errors.New("Unicode property value not found") //nolint:staticcheck // likewise
)

// RustProperty returns the characters with a Unicode property, named as in Rust's \p{name} or
// \p{kind=value}. Beside case, spaces, hyphens and underscores, an "is" at the start of a name does not count.
func RustProperty(text string) (Set, error) {
	kind, value, qualified := strings.Cut(strings.Replace(text, ":", "=", 1), "=")
	name := looseName(kind)
	if !qualified {
		return plainRustProperty(name)
	}
	value = looseName(value)
	var set Set
	var ok bool
	switch name {
	case "gc", "generalcategory":
		set, ok = category(value)
	case "sc", "script":
		set, _, ok = script(value)
	case "scx", "scriptextensions":
		_, set, ok = script(value)
	case "gcb", "graphemeclusterbreak":
		_, set, ok = lookUp("grapheme", longGraphemeName(value))
	case "age", "wb", "wordbreak", "sb", "sentencebreak":
		return nil, errors.New("the Unicode property " + kind + " is not supported by sgrep")
	default:
		if _, isBinary := binaryProperty(name); !isBinary {
			return nil, errNoProperty
		}
	}
	if !ok {
		return nil, errNoValue
	}
	return set, nil
}

// plainRustProperty takes the name of a script for its own characters, where Perl adds those that it shares.
func plainRustProperty(name string) (Set, error) {
	if set, ok := category(name); ok {
		return set, nil
	}
	if set, _, ok := script(name); ok {
		return set, nil
	}
	if set, ok := binaryProperty(name); ok {
		return set, nil
	}
	return nil, errNoProperty
}

func looseName(name string) string {
	name = normaliseName(name)
	if name == "isc" { // which is ISO_Comment
		return name
	}
	return strings.TrimPrefix(name, "is")
}

// category returns a general category by its short or its long name, or one of the three sets that go with those.
func category(name string) (Set, bool) {
	switch name {
	case "any", "ascii":
		return plainProperty(name)
	case "assigned":
		return UTF8.All().Minus(fromTables(unicode.Cn)), true
	}
	for long, short := range unicode.CategoryAliases {
		if strings.EqualFold(short, name) || normaliseName(long) == name {
			return fromTables(unicode.Categories[short]).Intersect(UTF8.All()), true
		}
	}
	return nil, false
}

func longGraphemeName(name string) string {
	short := []string{"cn", "ex", "pp", "ri", "sm"}
	if i := slices.Index(short, name); i >= 0 {
		return []string{"control", "extend", "prepend", "regionalindicator", "spacingmark"}[i]
	}
	return name
}

// RustClass returns the characters of \d, \s or \w, by that letter.
func RustClass(letter rune) Set {
	switch letter {
	case 'd':
		return fromTables(unicode.Nd)
	case 's':
		return fromTables(unicode.White_Space)
	}
	return Rust.Word()
}
