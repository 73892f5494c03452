// Package fields reads the named values in a line of JSON, of logfmt or of an access log, and
// tests conditions on them.
package fields

import (
	"bytes"
	"errors"
	"fmt"
)

const (
	// MaxPaths is how many fields one reader looks for.
	MaxPaths = 64

	// MaxLine is the longest line whose fields are read.
	MaxLine = 8 << 20

	// maxPrefix is how far into a line its JSON may start.
	maxPrefix = 256
)

var (
	// ErrTooLong is the error for a line of more than MaxLine.
	ErrTooLong = fmt.Errorf("the line is too long to read its fields: the limit is %d MiB", MaxLine>>20)

	errTooMany = fmt.Errorf("it takes at most %d fields", MaxPaths)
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
	Kind    Kind
	raw     []byte // without quotes
	escaped bool   // whether it has backslashes to undo
}

// AppendText appends the value as a person would read it.
func (v *Value) AppendText(text []byte) []byte {
	if v.escaped {
		return appendUnescaped(text, v.raw)
	}
	return append(text, v.raw...)
}

// A Reader finds some fields in one line after another.
type Reader struct {
	paths  []string
	all    pathSet
	values []Value

	initials [256]bool // the first bytes of the names in the paths

	logged []byte // the line that Docker has wrapped
}

// A pathSet has a bit for each of a reader's paths.
type pathSet uint64

// CheckPaths returns what is wrong with a list of paths.
func CheckPaths(paths []string) error {
	for _, path := range paths {
		if path == "" {
			return errors.New("the name of a field is empty")
		}
	}
	if len(paths) > MaxPaths {
		return errTooMany
	}
	return nil
}

// NewReader returns a reader for paths that have been checked. In a path, dots join the names
// of nested fields, or are part of a name.
func NewReader(paths []string) *Reader {
	r := &Reader{paths: paths, all: 1<<len(paths) - 1, values: make([]Value, len(paths))}
	for _, path := range paths {
		for i := range len(path) {
			if i == 0 || path[i-1] == '.' {
				r.initials[path[i]] = true
			}
		}
	}
	return r
}

// mayName reports whether a field's name may be in one of the paths.
func (r *Reader) mayName(name []byte) bool { return len(name) == 0 || r.initials[name[0]] }

// Read returns the value at each path, valid until the next call. If a field is there twice, the
// last counts. JSON that is broken has no fields.
func (r *Reader) Read(line []byte) []Value {
	clear(r.values)
	line = bytes.TrimSuffix(line, []byte{'\r'})
	if bytes.HasPrefix(line, []byte(`{"log":"`)) {
		r.readLogged(line[len(`{"log":"`):])
	}
	if !r.readAny(line) {
		clear(r.values)
	}
	return r.values
}

// readLogged reads the program's own line in one of Docker's json-file.
func (r *Reader) readLogged(rest []byte) {
	end, _, ok := scanString(rest, 0)
	if ok {
		r.logged = appendUnescaped(r.logged[:0], rest[:end])
	}
	if !ok || !r.readAny(bytes.TrimRight(r.logged, "\r\n")) {
		clear(r.values)
	}
}

func (r *Reader) readAny(line []byte) (ok bool) {
	if start := jsonStart(line); start >= 0 {
		return r.readJSON(line[start:])
	}
	r.readLogfmt(r.readAccessLog(line))
	return true
}

// jsonStart returns where a line's object starts, or -1. It may follow a prefix, such as that of a
// container, but no field of logfmt and no quote.
func jsonStart(line []byte) int {
	for i, c := range line[:min(len(line), maxPrefix)] {
		switch c {
		case '{':
			if next := skipSpace(line, i+1); next == len(line) || line[next] == '"' || line[next] == '}' || skipSpace(line, 0) == i {
				return i
			}
		case '=', '"':
			return -1
		}
	}
	return -1
}

// set gives a value to the paths with the given name.
func (r *Reader) set(name []byte, v Value) {
	for i, path := range r.paths {
		if path == string(name) {
			r.values[i] = v
		}
	}
}
