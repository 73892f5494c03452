package vector

// MaxLead is the size of the longest text that [Lead.Follow] can pass between two values.
const MaxLead = 32

// A Lead is a text that is expected before a value of JSON, such as `,"user":"`. It knows the leads that are likeliest
// to come after that value.
type Lead struct {
	Next, Other *Lead // in the order in which they are tried; Other is nil if Next is
	ID          int32 // for the caller

	noted  bool
	value  LeadValue
	size   int
	mask   uint32            // a bit for each of its bytes
	window [2 * MaxLead]byte // it starts in the middle, so that it can be compared with the last bytes of a text
}

// A LeadValue is what comes after a lead.
type LeadValue uint8

// The values.
const (
	OtherValue   LeadValue = iota // for the caller to read
	StringValue                   // the rest of one without escapes, and its closing quote
	LiteralValue                  // true, false, null or a number without sign and exponent, before a comma or a closing brace
	NoValue                       // nothing more is to be passed
)

// Set gives the lead its text. If its values are noted, [Lead.Follow] tells where they are.
func (l *Lead) Set(text []byte, value LeadValue, noted bool) {
	if len(text) > MaxLead {
		return
	}
	l.noted = noted
	l.value = value
	l.size = copy(l.window[MaxLead:], text)
	l.mask = 1<<l.size - 1
}

// A Note tells where a value is, without its quotes.
type Note struct{ ID, Start, End int32 }

// Follow takes the index after the value of l. It passes one expected lead and its value after another, and returns the last
// of those, the index after it, and the number of notes that it has made. It stops when those are full, and may stop
// before a number of more than 30 bytes. The marks are the text's, from [MarkQuotes].
func (l *Lead) Follow(text, marks []byte, i int, notes []Note) (last *Lead, end, noted int) {
	_, _ = text[i:], marks[MarksSize(len(text))-1] // assembly checks no bounds
	return follow(l, text, marks, i, notes)
}

func followPortable(at *Lead, text, marks []byte, i int, notes []Note) (_ *Lead, end, noted int) {
	for noted < len(notes) {
		next := at.Next
		if !next.starts(text[i:]) {
			next = at.Other
			if !next.starts(text[i:]) {
				break
			}
		}
		start := i + next.size
		switch next.value {
		case NoValue:
			return next, start, noted
		case StringValue:
			end = NextMark(marks, start)
			if end == len(text) || text[end] != '"' {
				return at, i, noted
			}
			i = end + 1
		case LiteralValue:
			end = start + literalSize(text[start:])
			if end == start || end == len(text) || text[end] != ',' && text[end] != '}' {
				return at, i, noted
			}
			i = end
		case OtherValue:
			return at, i, noted
		}
		at = next
		if at.noted {
			notes[noted] = Note{at.ID, int32(start), int32(end)}
			noted++
		}
	}
	return at, i, noted
}

func (l *Lead) starts(text []byte) bool {
	return l != nil && len(text) >= l.size && string(text[:l.size]) == string(l.window[MaxLead:][:l.size])
}

// literalSize returns 0 unless text starts with one that a lead passes.
func literalSize(text []byte) int {
	whole := countDigits(text)
	switch {
	case whole > 1 && text[0] == '0':
		return 0
	case whole > 0 && whole < len(text) && text[whole] == '.' && countDigits(text[whole+1:]) > 0:
		return whole + 1 + countDigits(text[whole+1:])
	case whole > 0:
		return whole
	}
	for _, word := range [...]string{"true", "false", "null"} {
		if len(text) >= len(word) && string(text[:len(word)]) == word {
			return len(word)
		}
	}
	return 0
}

func countDigits(text []byte) (n int) {
	for n < len(text) && text[n]-'0' < 10 {
		n++
	}
	return n
}
