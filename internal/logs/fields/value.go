// Package fields has the named values in a line of a log: how JSON and logfmt spell them, how
// the wanted ones are picked out, and the conditions that can be put on them.
package fields

// A Kind is a type of value.
type Kind uint8

// The kinds.
const (
	Missing Kind = iota
	String       // in quotes
	Bare         // a number, a word, true, false or null
	Nested       // an object or an array
)

// A Value is a part of a line.
type Value struct {
	Kind    Kind
	escaped bool   // whether it has backslashes to undo
	raw     []byte // without quotes
}

// Plain returns the value for a text that needs no decoding.
func Plain(kind Kind, text []byte) Value { return Value{Kind: kind, raw: text} }

// Raw returns the value as it is written, but for its quotes.
func (v *Value) Raw() []byte { return v.raw }

// Part returns a value that is written as v is, for a part of its raw text.
func (v *Value) Part(raw []byte) Value { return Value{Kind: v.Kind, escaped: v.escaped, raw: raw} }

// AppendText appends the value as a person would read it.
func (v *Value) AppendText(text []byte) []byte {
	if v.escaped {
		return appendUnescaped(text, v.raw)
	}
	return append(text, v.raw...)
}

// Text is AppendText without a copy where none is needed. It may use a buffer, and replace it.
func (v *Value) Text(buffer *[]byte) []byte {
	if !v.escaped {
		return v.raw
	}
	*buffer = v.AppendText((*buffer)[:0])
	return *buffer
}
