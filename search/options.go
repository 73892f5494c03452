package search

import (
	"errors"
	"fmt"

	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/syntax"
)

// Options say how patterns are read and matched. The zero value is plain grep
// in a UTF-8 locale.
type Options struct {
	Syntax     Syntax
	IgnoreCase bool
	SmartCase  bool // ignore case unless a pattern spells out an upper-case letter
	Extent     Extent

	// IgnoreAccents lets letters match whatever their accents, and however they are
	// composed. It cannot go with Bytes.
	IgnoreAccents bool

	// Equivalents makes [[=a=]] match a in either case and with any accents, as it does in
	// the locale of a language.
	Equivalents bool

	// Fuzzy, if positive, is the number of characters that may be inserted, deleted or
	// replaced in a match. The patterns must then be plain strings that are longer than that.
	Fuzzy int

	// Multiline lets a match span lines: see [TextMatcher]. A . matches a newline only after
	// (?s), and \n, \r and \t are as in Go. Both work in all syntaxes but [Fixed].
	Multiline bool

	// DotAll makes a . match a newline too, as (?s) does. It is for [Rust] and [PCRE2].
	DotAll bool

	// EmptyMatches makes [Matcher.Spans] yield empty matches too: at any byte, but not where the
	// match before has just ended.
	EmptyMatches bool

	// Bytes makes each byte a character, as in the C locale. Otherwise
	// patterns and text are UTF-8, where a byte that is not part of a valid
	// sequence is matched only by that byte in a pattern. For [Rust], it is like (?-u).
	Bytes bool

	// Charset, with Bytes, names the character set that gives the bytes above ASCII their
	// classes and cases, as a locale does: ISO-8859-15, KOI8-R or CP1251, for example.
	// Without one they have none.
	Charset string

	// CRLF takes a CR before the newline for part of the line end, unless a
	// pattern names a CR itself. In ripgrep's syntaxes it always does, and ^, $ and . take a CR
	// for a line end wherever it is, but \n never stands for one.
	CRLF bool

	// NullData makes lines end with a NUL byte and not with a newline.
	NullData bool

	Algorithm Algorithm
}

// A Syntax is a pattern language.
type Syntax uint8

// The syntaxes, as GNU grep reads them under the flag named.
const (
	Basic    Syntax = iota // -G
	Extended               // -E
	Fixed                  // -F
	Perl                   // -P
)

// The syntaxes of ripgrep 15. They prefer the first match at a position, as [Perl] does, and know Unicode's
// words and simple case folding. The first two refuse a pattern that spells out a line end which it cannot match.
const (
	Rust      Syntax = Perl + 1 + iota // that of Rust's regex crate; several patterns number their groups as one
	RustFixed                          // -F
	PCRE2                              // -P, which is PCRE2 10.45 with (*UCP) and (?m)
)

func (s Syntax) language() syntax.Language {
	return [...]syntax.Language{
		Basic: syntax.Basic, Extended: syntax.Extended, Fixed: syntax.Fixed, Perl: syntax.Perl,
		Rust: syntax.Rust, RustFixed: syntax.RustFixed, PCRE2: syntax.PCRE2,
	}[s]
}

func (s Syntax) ofRipgrep() bool { return s.language().OfRipgrep() }

// An Extent says how much of its surroundings a match must cover.
type Extent uint8

// The extents.
const (
	Anywhere  Extent = iota
	WholeWord        // no word character is next to it: -w
	WholeLine        // it is the line: -x
)

// An Algorithm names the [Finder] to use where one exact string is searched
// for: the pattern itself, or a string that a regular expression requires. It
// changes the speed and never the result.
type Algorithm uint8

// The algorithms.
const (
	Auto Algorithm = iota // Boyer-Moore in files, KMP on streams
	UseKMP
	UseBoyerMoore
	UseRabinKarp
	UseBruteForce
)

func (o Options) check() error {
	_, knownCharset := charset.CodePageNamed(o.Charset)
	switch {
	case o.Syntax > PCRE2 || o.Extent > WholeLine || o.Algorithm > UseBruteForce:
		return errors.New("search: an option has a value that is none of its constants")
	case !knownCharset:
		return fmt.Errorf("search: the character set %q is not known", o.Charset)
	case o.Charset != "" && o.Syntax.ofRipgrep():
		return errors.New("search: Charset cannot go with ripgrep's syntaxes")
	case o.DotAll && !o.Syntax.ofRipgrep():
		return errors.New("search: DotAll is for ripgrep's syntaxes; start the pattern with (?s)")
	case o.IgnoreAccents && o.Bytes:
		return errors.New("search: IgnoreAccents cannot go with Bytes")
	case o.IgnoreAccents && o.Fuzzy > 0:
		return errors.New("search: IgnoreAccents cannot go with Fuzzy")
	case o.Multiline && (o.Fuzzy > 0 || o.NullData):
		return errors.New("search: Multiline cannot go with Fuzzy or NullData")
	}
	return nil
}

func (o Options) forParser() syntax.Options {
	opts := syntax.Options{
		Language: o.Syntax.language(), IgnoreCase: o.IgnoreCase, IgnoreAccents: o.IgnoreAccents, Equivalents: o.Equivalents, Multiline: o.Multiline,
		DotAll: o.DotAll, CRLF: o.CRLF && !o.NullData, NullData: o.NullData, WholeWords: o.Extent == WholeWord,
	}
	if o.Bytes {
		opts.Encoding = charset.Bytes
		opts.CodePage, _ = charset.CodePageNamed(o.Charset) // Compile has checked it
	}
	return opts
}
