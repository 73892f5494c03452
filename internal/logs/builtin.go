package logs

import (
	"slices"
	"time"
)

// A Builtin is a field that every entry has, unless it has a real one of that name.
type Builtin uint8

// The built-in fields.
const (
	NotBuiltin Builtin = iota
	TimeField
	LevelField
	MessageField
	FileField
)

// BuiltinOf tells which one a path names.
func BuiltinOf(path string) Builtin {
	return Builtin(1 + slices.Index([]string{"@time", "@level", "@message", "@file"}, path))
}

// AppendText appends the value of any but the message, for an entry of the named input. It appends nothing if there is none.
func (b Builtin) AppendText(text []byte, d *Details, input string) []byte {
	switch t, known := d.Time(); {
	case b == TimeField && known:
		return t.AppendFormat(text, time.RFC3339Nano)
	case b == LevelField:
		return append(text, d.Level.String()...)
	case b == FileField:
		return append(text, input...)
	}
	return text
}
