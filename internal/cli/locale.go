package cli

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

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

// resolveLocale settles what a character is. Text that --encoding decodes is UTF-8 in any
// locale but C.
func (s *settings) resolveLocale(l locale) {
	valid := s.patterns.all(utf8.ValidString)
	s.config.Decoding.Declared = s.config.Decoding.Declared && valid // such a pattern is meant for the bytes as they come
	s.search.Equivalents = l.hasLanguage()
	switch {
	case l.isASCII():
		s.search.Bytes = true
	case l.charset() == "" && strings.Contains(string(l), "_") && !valid && !s.encodingGiven: // de_DE, which is not UTF-8 then
		s.search.Bytes = true
	case l.isUTF8():
	case s.encodingGiven:
		if !valid {
			s.warnCharset(l, "does not apply under --encoding: write the pattern in UTF-8")
		}
	case !l.isSingleByte():
		s.warnCharset(l, "is not supported, so patterns and text are read as UTF-8")
	default:
		s.search.Bytes = true
		s.config.PatternIsNotUTF8 = !valid
		if _, err := search.Compile(nil, search.Options{Bytes: true, Charset: l.charset()}); err == nil {
			s.search.Charset = l.charset()
		} else {
			s.warnCharset(l, "is not known, so only the letters of ASCII have classes and cases")
		}
	}
}

// warnCharset says nothing for plain ASCII strings, which are found in any character set.
func (s *settings) warnCharset(l locale, trouble string) {
	plain := s.patterns.all(func(text string) bool {
		return !strings.ContainsFunc(text, func(r rune) bool {
			return r >= utf8.RuneSelf || s.search.Syntax != search.Fixed && strings.ContainsRune(`.[\`, r)
		})
	})
	if !plain || s.search.Extent == search.WholeWord {
		s.warnings = append(s.warnings, fmt.Sprintf("the locale's character set %q %s", l.charset(), trouble))
	}
}
