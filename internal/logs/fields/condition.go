package fields

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"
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

var (
	errCondition = errors.New("it takes a field, one of = != < <= > >= ~, and a value, such as status>=500")
	errSlip      = fmt.Errorf("%w; put any other value in double quotes", errCondition)
	errSeveral   = errors.New("it looks like several conditions: give each by itself, or put the value in double quotes")
)

// A Condition is something that a field's value may be.
type Condition struct {
	Path     string
	Operator Operator
	Value    []byte
	number   *number        // nil unless Value is one
	duration *time.Duration // likewise, and only as a bound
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
		if o.spelling == "=" && isBound(c.Value) {
			return c, errSlip
		}
		err := c.parseValue()
		return c, err
	}
	return c, errCondition
}

// parseValue refuses what would be compared as text although it is surely a slip, such as a<>1.
func (c *Condition) parseValue() error {
	value := c.Value
	switch n := len(value); {
	case c.Operator == Matches:
		return nil
	case n >= 2 && value[0] == '"' && value[n-1] == '"':
		c.Value = value[1 : n-1]
		return nil
	case c.orders() && (n == 0 || value[0] == '>'):
		return errSlip
	case c.orders() && bytes.ContainsAny(value, "=<>"), joinsConditions(value):
		return errSeveral
	}
	if n, ok := c.parseNumber(value); ok {
		c.number = &n
	} else if d, ok := parseDuration(value); ok && c.orders() {
		c.duration = &d
	}
	return nil
}

// isBound reports whether text is < or > and then a number.
func isBound(text []byte) bool {
	bound := bytes.TrimLeft(text, "<>")
	_, isNumber := parseLooseNumber(bytes.TrimSpace(bound))
	return isNumber && len(bound) < len(text)
}

func joinsConditions(text []byte) bool {
	for _, joint := range []string{" and ", " or ", " AND ", " OR ", "&&", "||"} {
		if _, after, found := bytes.Cut(text, []byte(joint)); found && bytes.ContainsAny(after, "=<>~") {
			return true
		}
	}
	return false
}

func (c *Condition) orders() bool { return c.Operator >= Less && c.Operator <= AtLeast }

// parseNumber is strict for equality, as 007 may be an id.
func (c *Condition) parseNumber(text []byte) (_ number, ok bool) {
	if c.orders() {
		return parseLooseNumber(text)
	}
	return parseNumber(text)
}

// Holds compares a value that is there, whose text is given. With a number in the condition,
// only a number is less or greater. A string that spells one is too, but equal only as text.
func (c *Condition) Holds(kind Kind, text []byte) bool {
	var order int
	switch {
	case c.number != nil && (kind == Bare || c.orders()):
		n, ok := c.parseNumber(text)
		if !ok {
			return c.Operator == NotEqual
		}
		order = n.compare(c.number)
	case c.duration != nil:
		d, ok := parseDuration(text)
		if !ok {
			return false
		}
		order = cmp.Compare(d, *c.duration)
	default:
		order = bytes.Compare(text, c.Value)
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
