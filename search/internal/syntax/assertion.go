package syntax

// A Side is what lies on one side of a position in a line.
type Side uint8

// The sides.
const (
	Edge    Side = iota // nothing: the line starts or ends
	Newline             // a newline, inside a line that ends with NUL
	Word                // a word character
	Stray               // a stray byte that assertions set apart: see [Tree.Strays]
	Return              // a CR
	Other               // any other character
	Sides               // the number of sides
)

// An Assertion is a condition on the two sides of a position, as a truth table:
// bit Sides*before+after tells whether it holds.
type Assertion uint64

const (
	row    Assertion = 0b111111                                    // any side after
	column Assertion = 0b000001_000001_000001_000001_000001_000001 // any side before
	always           = row * column

	afterEdge     = row << (Sides * Edge)
	afterNewline  = row << (Sides * Newline)
	afterWord     = row << (Sides * Word)
	afterStray    = row << (Sides * Stray)
	afterReturn   = row << (Sides * Return)
	afterLetter   = afterWord | afterStray
	beforeEdge    = column << Edge
	beforeNewline = column << Newline
	beforeWord    = column << Word
	beforeStray   = column << Stray
	beforeReturn  = column << Return
	beforeLetter  = beforeWord | beforeStray
)

// The assertions that patterns and flags can name.
const (
	LineStart     = afterEdge
	LineEnd       = beforeEdge
	NotAfterWord  = always &^ afterWord
	NotBeforeWord = always &^ beforeWord

	wordStart       = beforeLetter &^ afterLetter
	wordEnd         = afterLetter &^ beforeLetter
	wordBoundary    = wordStart | wordEnd
	notWordBoundary = always &^ wordBoundary
	multilineStart  = afterEdge | afterNewline&^beforeEdge
	multilineEnd    = beforeEdge | beforeNewline
)

// The assertions of Rust's syntax. Those that need no word character do not hold beside a stray byte.
const (
	rustWordStart   = beforeWord &^ afterWord
	rustWordEnd     = afterWord &^ beforeWord
	rustBoundary    = rustWordStart | rustWordEnd
	rustNotBoundary = always &^ (rustBoundary | afterStray | beforeStray)
	rustStartHalf   = always &^ (afterWord | afterStray)
	rustEndHalf     = always &^ (beforeWord | beforeStray)
	rustLineStart   = afterEdge | afterNewline
	crlfStart       = afterEdge | afterNewline | afterReturn&^beforeNewline
	crlfEnd         = beforeEdge | beforeReturn | beforeNewline&^afterReturn
)

// Holds reports whether the assertion holds between the two sides.
func (a Assertion) Holds(before, after Side) bool { return a>>(Sides*before+after)&1 != 0 }

// Reverse returns the assertion for a text that is read backwards.
func (a Assertion) Reverse() (reversed Assertion) {
	for before := range Sides {
		for after := range Sides {
			if a.Holds(before, after) {
				reversed |= 1 << (Sides*after + before)
			}
		}
	}
	return reversed
}

// HoldsInside reports whether the assertion may hold between two characters.
func (a Assertion) HoldsInside() bool { return a&^(afterEdge|beforeEdge) != 0 }

// SeesWords reports whether the assertion tells word characters from others.
func (a Assertion) SeesWords() bool {
	for side := range Sides {
		if a.Holds(Word, side) != a.Holds(Other, side) || a.Holds(side, Word) != a.Holds(side, Other) {
			return true
		}
	}
	return false
}
