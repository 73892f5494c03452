package fields

import (
	"bytes"
	"cmp"
	"errors"
	"strconv"
	"strings"
)

// An Operator is a way to compare.
type Operator uint8

// The operators.
const (
	Equal Operator = iota
	NotEqual
	Less
	AtMost
	Greater
	AtLeast
	Matches // a regular expression, which is for the caller to compile and run
)

// operators has the longer spellings first.
var operators = [...]struct {
	spelling string
	operator Operator
}{{"!=", NotEqual}, {"<=", AtMost}, {">=", AtLeast}, {"==", Equal}, {"=~", Matches}, {"=", Equal}, {"<", Less}, {">", Greater}, {"~", Matches}}

var errCondition = errors.New("it takes a field, one of = != < <= > >= ~, and a value, such as status>=500")

// A Condition is something that a field's value may be.
type Condition struct {
	Path     string
	Operator Operator
	Value    []byte
	number   *number // nil unless Value is one
}

// ParseCondition reads a condition such as level=error. A value in double quotes is text,
// and may have blanks at its ends.
func ParseCondition(text string) (c Condition, _ error) {
	at := strings.IndexAny(text, "!=<>~")
	c.Path = strings.TrimSpace(text[:max(at, 0)])
	for _, o := range operators {
		value, ok := strings.CutPrefix(text[max(at, 0):], o.spelling)
		if !ok || c.Path == "" {
			continue
		}
		c.Operator = o.operator
		c.Value = []byte(value)
		if strings.HasSuffix(text[:at], " ") {
			c.Value = bytes.TrimLeft(c.Value, " ")
		}
		if n := len(c.Value); n >= 2 && c.Value[0] == '"' && c.Value[n-1] == '"' && c.Operator != Matches {
			c.Value = c.Value[1 : n-1]
		} else if n, ok := parseNumber(c.Value); ok {
			c.number = &n
		}
		return c, nil
	}
	return c, errCondition
}

// Holds compares a value that is there, whose text is given. With a number in the condition,
// only a number is less or greater. A string that spells one is too, but equal only as text.
func (c *Condition) Holds(kind Kind, text []byte) bool {
	ordering := c.Operator != Equal && c.Operator != NotEqual
	order := bytes.Compare(text, c.Value)
	if c.number != nil && (kind == Bare || ordering) {
		n, ok := parseNumber(text)
		if !ok {
			return c.Operator == NotEqual
		}
		order = n.compare(c.number)
	}
	switch c.Operator {
	case Equal:
		return order == 0
	case NotEqual:
		return order != 0
	case Less:
		return order < 0
	case AtMost:
		return order <= 0
	case Greater:
		return order > 0
	default:
		return order >= 0
	}
}

// Needle returns a string that a line must hold if the condition is to, unless it has an escape
// of the form \u. It returns nothing if there is no such string.
func (c *Condition) Needle() (longest []byte) {
	if c.Operator != Equal || c.number != nil {
		return nil
	}
	hasOtherEscape := func(r rune) bool { return r < ' ' || r == '"' || r == '\\' || r == '/' }
	for part := range bytes.FieldsFuncSeq(c.Value, hasOtherEscape) {
		if len(part) > len(longest) {
			longest = part
		}
	}
	return longest
}

// A number is exact if it is whole, however long, as ids and times in nanoseconds are.
type number struct {
	whole    []byte // its digits, if it is whole
	negative bool
	value    float64 // if it is not
}

func parseNumber(text []byte) (n number, ok bool) {
	if scanNumber(text, 0) != len(text) {
		return n, false
	}
	digits, negative := bytes.CutPrefix(text, []byte{'-'})
	if skipDigits(digits, 0) == len(digits) {
		return number{whole: digits, negative: negative && digits[0] != '0'}, true
	}
	n.value, _ = strconv.ParseFloat(string(text), 64) // one that is too large is infinite
	return n, true
}

func (n *number) float() float64 {
	if n.whole == nil {
		return n.value
	}
	value, _ := strconv.ParseFloat(string(n.whole), 64)
	if n.negative {
		return -value
	}
	return value
}

func (n *number) compare(other *number) int {
	if n.whole == nil || other.whole == nil || n.negative != other.negative {
		return cmp.Compare(n.float(), other.float())
	}
	order := cmp.Or(cmp.Compare(len(n.whole), len(other.whole)), bytes.Compare(n.whole, other.whole))
	if n.negative {
		return -order
	}
	return order
}
