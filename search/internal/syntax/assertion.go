package syntax

// A Side is what lies on one side of a position in a line.
type Side uint8

// The sides.
const (
	Edge    Side = iota // nothing: the line starts or ends
	Newline             // a newline, inside a line that ends with NUL
	Word                // a word character
	Other               // any other character
	Sides               // the number of sides
)

// An Assertion is a condition on the two sides of a position, as a truth table:
// bit 4*before+after tells whether it holds.
type Assertion uint16

const (
	afterEdge     Assertion = 0x000f << (4 * Edge)
	afterNewline  Assertion = 0x000f << (4 * Newline)
	afterWord     Assertion = 0x000f << (4 * Word)
	beforeEdge    Assertion = 0x1111 << Edge
	beforeNewline Assertion = 0x1111 << Newline
	beforeWord    Assertion = 0x1111 << Word
)

// The assertions that patterns and flags can name.
const (
	LineStart     = afterEdge
	LineEnd       = beforeEdge
	NotAfterWord  = ^afterWord
	NotBeforeWord = ^beforeWord

	wordStart       = beforeWord &^ afterWord
	wordEnd         = afterWord &^ beforeWord
	wordBoundary    = wordStart | wordEnd
	notWordBoundary = ^wordBoundary
	multilineStart  = afterEdge | afterNewline&^beforeEdge
	multilineEnd    = beforeEdge | beforeNewline
)

// Holds reports whether the assertion holds between the two sides.
func (a Assertion) Holds(before, after Side) bool { return a>>(4*before+after)&1 != 0 }

// Reverse returns the assertion for a text that is read backwards.
func (a Assertion) Reverse() (reversed Assertion) {
	for before := range Sides {
		for after := range Sides {
			if a.Holds(before, after) {
				reversed |= 1 << (4*after + before)
			}
		}
	}
	return reversed
}

// SeesWords reports whether the assertion tells word characters from others.
func (a Assertion) SeesWords() bool {
	for side := range Sides {
		if a.Holds(Word, side) != a.Holds(Other, side) || a.Holds(side, Word) != a.Holds(side, Other) {
			return true
		}
	}
	return false
}
