package cli

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/pipeline"
	"github.com/sgrep/sgrep/search"
)

// A locale is a name such as ru_RU.KOI8-R. It need not be installed: only the name is read.
type locale string

func currentLocale() locale { return locale(environment("LC_ALL", "LC_CTYPE", "LANG")) }

// charset returns the character set that the locale names, or nothing.
func (l locale) charset() string {
	_, rest, _ := strings.Cut(string(l), ".")
	name, _, _ := strings.Cut(rest, "@")
	if name == "" && strings.HasSuffix(string(l), "@euro") {
		return "ISO-8859-15"
	}
	return name
}

// charsetStarts reports whether its character set starts with one of the prefixes, whatever
// its case and punctuation.
func (l locale) charsetStarts(prefixes ...string) bool {
	name := strings.ReplaceAll(strings.ReplaceAll(strings.ToLower(l.charset()), "-", ""), "_", "")
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}

func (l locale) isASCII() bool {
	return l == "C" || l == "POSIX" || l.charsetStarts("ascii", "usascii", "ansix3.4")
}

func (l locale) hasLanguage() bool { return strings.Contains(string(l), "_") && !l.isASCII() }

func (l locale) isUTF8() bool { return l.charset() == "" || l.charsetStarts("utf8") }

func (l locale) isSingleByte() bool {
	return l.charsetStarts("iso8859", "koi8", "cp125", "windows125", "cp437", "cp8", "ibm437", "ibm8",
		"tis620", "pt154", "rk1048", "armscii8", "georgian")
}

// A reading is how the characters of patterns and text are taken.
type reading struct {
	matching search.Options
	notUTF8  bool // whether the patterns are in the locale's own character set
	warnings []string
}

// readingIn settles what a character is. Text that --encoding decodes is UTF-8 in any
// locale but C.
func readingIn(l locale, c *pipeline.Config) reading {
	invalid := slices.ContainsFunc(c.Patterns, func(text string) bool { return !utf8.ValidString(text) })
	r := reading{matching: c.Matching}
	r.matching.Equivalents = l.hasLanguage()
	switch {
	case l.isASCII():
		r.matching.Bytes = true
	case l.charset() == "" && strings.Contains(string(l), "_") && invalid && !c.EncodingGiven: // de_DE, which is not UTF-8 then
		r.matching.Bytes = true
	case l.isUTF8():
	case c.EncodingGiven:
		if invalid {
			r.warnings = charsetWarnings(l, c, "does not apply under --encoding: write the pattern in UTF-8")
		}
	case !l.isSingleByte():
		r.warnings = charsetWarnings(l, c, "is not supported, so patterns and text are read as UTF-8")
	default:
		r.matching.Bytes = true
		r.notUTF8 = invalid
		if _, err := search.Compile(nil, search.Options{Bytes: true, Charset: l.charset()}); err == nil {
			r.matching.Charset = l.charset()
		} else {
			r.warnings = charsetWarnings(l, c, "is not known, so only the letters of ASCII have classes and cases")
		}
	}
	return r
}

// charsetWarnings has none for plain ASCII strings, which are found in any character set.
func charsetWarnings(l locale, c *pipeline.Config, trouble string) []string {
	dependsOnCharset := func(text string) bool {
		return strings.ContainsFunc(text, func(r rune) bool {
			return r >= utf8.RuneSelf || c.Matching.Syntax != search.Fixed && strings.ContainsRune(`.[\`, r)
		})
	}
	if !slices.ContainsFunc(c.Patterns, dependsOnCharset) && c.Matching.Extent != search.WholeWord {
		return nil
	}
	return []string{fmt.Sprintf("the locale's character set %q %s", l.charset(), trouble)}
}
