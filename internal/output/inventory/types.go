package inventory

import (
	"github.com/sgrep/sgrep/internal/logs/fields"
)

// Types is a set of the types of JSON.
type Types uint8

const (
	aString Types = 1 << iota
	aNumber
	aBoolean
	anArray
	anObject
	aNull
)

var typeNames = [...]string{"string", "number", "boolean", "array", "object", "null"}

// Append appends their names, with a bar between two.
func (t Types) Append(text []byte) []byte {
	start := len(text)
	for i, name := range typeNames {
		if t>>i&1 == 0 {
			continue
		}
		if len(text) > start {
			text = append(text, '|')
		}
		text = append(text, name...)
	}
	return text
}

// typeOf goes by its text for a value without quotes. A dash or nothing is how other formats write null.
func typeOf(v *fields.Value) Types {
	raw := v.Raw()
	switch {
	case v.Kind == fields.String:
		return aString
	case v.Kind == fields.Nested && raw[0] == '[':
		return anArray
	case v.Kind == fields.Nested:
		return anObject
	case fields.IsNumber(raw):
		return aNumber
	}
	switch string(raw) {
	case "true", "false":
		return aBoolean
	case "null", "-", "":
		return aNull
	}
	return aString
}
