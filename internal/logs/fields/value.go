// Package fields has the named values in a line of a log: how JSON and logfmt spell them, and how
// the wanted ones are picked out.
package fields

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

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
	Kind     Kind
	escaping escaping
	raw      []byte // without quotes
}

// An escaping is what must be undone in a value.
type escaping uint8

const (
	verbatim escaping = iota
	backslashes
	doubledQuotes
	hexadecimal   // as in Linux's audit log
	decimalBytes  // journald's array of numbers
	indentedLines // as between klog's < and >
)

// Escaped returns the value for a text that may have the backslashes of JSON, Go or C.
func Escaped(kind Kind, raw []byte) Value {
	if bytes.IndexByte(raw, '\\') < 0 {
		return Plain(kind, raw)
	}
	return Value{Kind: kind, escaping: backslashes, raw: raw}
}

// Cell returns the value for what is between the quotes of a table's cell. They do not make it a string.
func Cell(raw []byte) Value {
	if bytes.IndexByte(raw, '"') < 0 {
		return Plain(Bare, raw)
	}
	return Value{Kind: Bare, escaping: doubledQuotes, raw: raw}
}

// Hex returns the string that some pairs of hexadecimal digits spell. A NUL in it reads as a space, as
// it parts the words of a command.
func Hex(digits []byte) Value { return Value{Kind: String, escaping: hexadecimal, raw: digits} }

// Plain returns the value for a text that needs no decoding.
func Plain(kind Kind, text []byte) Value { return Value{Kind: kind, raw: text} }

// Raw returns the value as it is written, but for its quotes.
func (v *Value) Raw() []byte { return v.raw }

// IsVerbatim reports whether the value is written as it reads.
func (v *Value) IsVerbatim() bool { return v.escaping == verbatim }

// Part returns a value that is written as v is, for a part of its raw text.
func (v *Value) Part(raw []byte) Value { return Value{Kind: v.Kind, escaping: v.escaping, raw: raw} }

// AppendText appends the value as a person would read it.
func (v *Value) AppendText(text []byte) []byte {
	switch v.escaping {
	case backslashes:
		return appendUnescaped(text, v.raw)
	case doubledQuotes:
		return appendUndoubled(text, v.raw)
	case hexadecimal:
		return appendUnhexed(text, v.raw)
	case decimalBytes:
		return appendDecimalBytes(text, v.raw)
	case indentedLines:
		return appendUnindented(text, v.raw)
	case verbatim:
	}
	return append(text, v.raw...)
}

// Text is AppendText without a copy where none is needed. It may use a buffer, and replace it by one
// that is to be given to [longbuf.Free].
func (v *Value) Text(buffer *[]byte) []byte {
	if v.escaping == verbatim {
		return v.raw
	}
	*buffer = v.AppendText(longbuf.Grow((*buffer)[:0], len(v.raw)))
	return *buffer
}
