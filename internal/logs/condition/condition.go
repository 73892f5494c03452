// Package condition reads what is asked of a field, such as status>=500, and compares values with it by their type.
package condition

import (
	"bytes"
	"errors"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/logs/stamp"
)

// An Operator is a way to compare.
type Operator uint8

// The operators.
const (
	Equal Operator = iota
	Less
	AtMost
	Greater
	AtLeast
	Matches // a regular expression, which is for the caller to compile and run
	Exists
)

// operators has the longer spellings first.
var operators = [...]struct {
	spelling string
	operator Operator
	negated  bool
}{
	{"!=", Equal, true}, {"!~", Matches, true}, {"<=", AtMost, false}, {">=", AtLeast, false}, {"==", Equal, false}, {"=~", Matches, false},
	{"=", Equal, false}, {"<", Less, false}, {">", Greater, false}, {"~", Matches, false},
}

var (
	errCondition = errors.New("it takes a field, one of = != < <= > >= ~ !~, and a value, such as status>=500; or FIELD? or !FIELD")
	errSlip      = errors.New("it takes a field, one of = != < <= > >= ~ !~, and a value, such as status>=500; put any other value in double quotes")
	errSeveral   = errors.New("it looks like several conditions: give each by itself, or put the value in double quotes")
)

// A Condition is something that a field's value may be.
type Condition struct {
	Path     string
	Operator Operator
	Negated  bool // whether it must hold for none of the field's values
	Value    []byte

	kind     kind // of Value
	number   number
	quantity float64 // in nanoseconds or bytes
	level    level.Level
}

// A kind is a type by which values are compared.
type kind uint8

const (
	aText kind = iota
	aNumber
	aDuration
	aSize
	aTime
	aLevel
)

func (k kind) String() string {
	return [...]string{"text", "a number", "a duration", "a size", "a time", "a level"}[k]
}

// Parse reads a condition such as level=error. A value in double quotes is text, and may have blanks at its ends.
func Parse(text string) (c Condition, _ error) {
	name, absent := strings.CutPrefix(strings.TrimSpace(text), "!")
	name, present := strings.CutSuffix(name, "?")
	if name = strings.TrimSpace(name); (absent || present) && name != "" && !strings.ContainsAny(name, "!=<>~") {
		return Condition{Path: name, Operator: Exists, Negated: absent}, nil
	}

	at := strings.IndexAny(text, "!=<>~")
	c.Path = strings.TrimSpace(text[:max(at, 0)])
	for _, o := range operators {
		value, ok := strings.CutPrefix(text[max(at, 0):], o.spelling)
		if !ok || c.Path == "" {
			continue
		}
		c.Operator = o.operator
		c.Negated = o.negated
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
	case n >= 2 && value[0] == '"' && value[n-1] == '"':
		c.Value = value[1 : n-1]
	case c.orders() && (n == 0 || value[0] == '>'):
		return errSlip
	case c.orders() && bytes.ContainsAny(value, "=<>"), joinsConditions(value):
		return errSeveral
	case !isHash(value):
		c.kind = c.findKind()
	}
	return nil
}

func (c *Condition) findKind() kind {
	var ok bool
	c.number, ok = c.parseNumber(c.Value)
	if ok {
		return aNumber
	}
	c.quantity, ok = parseDuration(c.Value)
	if ok {
		return aDuration
	}
	c.quantity, ok = parseSize(c.Value)
	if ok {
		return aSize
	}
	c.level = level.OfName(c.Value)
	if c.level != level.None && c.orders() { // one is equal only as text, as scripts rely on
		return aLevel
	}
	if _, ok := stamp.NewValueReader(time.UTC).Read(c.Value); ok {
		return aTime
	}
	return aText
}

// isHash reports whether a text is hexadecimal, and as long as a short hash of git's. Some of those would pass
// for a number, such as 12e4567, or for so many days or bytes.
func isHash(text []byte) bool {
	const shortest = 7
	isHex := func(c byte) bool { return ascii.IsDigit(c) || c-'a' < 6 }
	return len(text) >= shortest && ascii.Count(text, isHex) == len(text) && ascii.Digits(text) < len(text)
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

// Needle returns a string that a value must hold if the condition is to, and that no usual format escapes
// but by \u. It returns nothing if there is no such string.
func (c *Condition) Needle() (longest []byte) {
	if c.Operator != Equal || c.Negated || c.kind != aText {
		return nil
	}
	mayBeEscaped := func(r rune) bool {
		return r >= utf8.RuneSelf || !ascii.IsAlnum(byte(r)) && !strings.ContainsRune("_.-: ", r)
	}
	for part := range bytes.FieldsFuncSeq(c.Value, mayBeEscaped) {
		if len(part) > len(longest) {
			longest = part
		}
	}
	return longest
}
