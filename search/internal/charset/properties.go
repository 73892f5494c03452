package charset

import (
	_ "embed"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// propertyTable has the properties that Go's library lacks. Its first lines give its format.
//
//go:embed properties.txt
var propertyTable string

// Property returns the characters with a Unicode property, named as in Perl's \p{…}. Case,
// spaces, hyphens and underscores in the name do not count.
func Property(name string) (set Set, ok bool) {
	name = strings.Replace(normaliseName(name), ":", "=", 1)
	kind, value, qualified := strings.Cut(name, "=")
	switch {
	case !qualified:
		set, ok = plainProperty(name)
	case kind == "sc", kind == "script":
		set, _, ok = script(value)
	case kind == "scx", kind == "scriptextensions":
		_, set, ok = script(value)
	case kind == "bc", kind == "bidiclass":
		set, ok = bidiClass(value)
	}
	return set.Intersect(UTF8.All()), ok
}

func plainProperty(name string) (Set, bool) {
	switch name {
	case "any":
		return UTF8.All(), true
	case "ascii":
		return Set{{0, unicode.MaxASCII}}, true
	case "l&":
		return fromTables(unicode.LC), true
	case "xan":
		return Perl.Class("alnum")
	case "xwd":
		return Perl.Word(), true
	case "xsp", "xps":
		return Perl.Class("space")
	case "xuc": // what C++ can spell as a universal character name
		return Union(Of('$', '@', '`'), Set{{0xa0, unicode.MaxRune}}), true
	case "unknown", "zzzz":
		return fromTables(unicode.Cn, unicode.Co), true
	}
	for category, table := range unicode.Categories {
		if normaliseName(category) == name {
			return fromTables(table), true
		}
	}
	if _, extended, ok := script(name); ok {
		return extended, true
	}
	set, ok := binaryProperty(name)
	if class, isBidi := strings.CutPrefix(name, "bidi"); isBidi && !ok {
		return bidiClass(class)
	}
	return set, ok
}

func binaryProperty(name string) (Set, bool) {
	goName, set, ok := lookUp("binary", name)
	if table := unicode.Properties[goName]; table != nil {
		set = fromTables(table)
	}
	return set, ok
}

// script returns the characters of a script, and those together with the ones that it shares.
func script(name string) (own, extended Set, ok bool) {
	goName, shared, ok := lookUp("script", name)
	if !ok {
		return nil, nil, false
	}
	own = fromTables(unicode.Scripts[goName])
	return own, Union(own, shared), true
}

func bidiClass(name string) (Set, bool) {
	_, set, ok := lookUp("bidi", name)
	return set, ok
}

// GraphemeBreak returns the characters with any of some values of that property, such as Extend.
func GraphemeBreak(values ...string) (all Set) {
	for _, value := range values {
		_, set, _ := lookUp("grapheme", normaliseName(value))
		all = Union(all, set)
	}
	return all
}

// lookUp returns the first name and the characters of a line of the table.
func lookUp(kind, name string) (first string, set Set, ok bool) {
	for line := range strings.SplitSeq(propertyTable, "\n") {
		row, ofKind := strings.CutPrefix(line, kind+" ")
		if !ofKind {
			continue
		}
		list, ranges, _ := strings.Cut(row, " ")
		names := strings.Split(list, ",")
		if slices.ContainsFunc(names, func(known string) bool { return normaliseName(known) == name }) {
			return names[0], decodeRanges(ranges), true
		}
	}
	return "", nil, false
}

func decodeRanges(text string) (set Set) {
	number := func(digits string) rune {
		n, _ := strconv.ParseInt(digits, 36, 32) // no digits mean zero
		return rune(n)
	}
	previous := rune(0)
	for field := range strings.FieldsSeq(text) {
		distance, length, _ := strings.Cut(field, "+")
		lo := previous + number(distance)
		previous = lo + number(length)
		set = append(set, Range{lo, previous})
	}
	return set
}

func normaliseName(name string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" \t-_", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}
