package search

// Options say how patterns are read and matched. The zero value is plain grep
// in a UTF-8 locale.
type Options struct {
	Syntax     Syntax
	IgnoreCase bool
	SmartCase  bool // ignore case unless a pattern spells out an upper-case letter
	Extent     Extent

	// Bytes makes each byte a character, as in the C locale. Otherwise
	// patterns and text are UTF-8, where a byte that is not part of a valid
	// sequence matches only itself.
	Bytes bool

	// Charset, with Bytes, names the character set that gives the bytes above ASCII their
	// classes and cases, as a locale does: ISO-8859-15, KOI8-R or CP1251, for example.
	// Without one they have none.
	Charset string

	// CRLF takes a CR before the newline for part of the line end, unless a
	// pattern names a CR itself.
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
