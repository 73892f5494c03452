package pretty

import (
	"bytes"
	"slices"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/stamp"
)

// The bits of a field's tag, which tell what follows from its path alone.
const (
	isKey      fields.Tag = 1 << iota // for a level or a message
	mayBeTime                         // of the entry
	mustBeTime                        // likewise
	namesStack
	isTested
	hasOddName // that is to be escaped

	isShown // this one is set later, for a field that is not printed as a pair
)

func (r *reader) tagOf(path []byte) (tag fields.Tag) {
	usual, sure := r.namesTime(path)
	add := func(bit fields.Tag, holds bool) {
		if holds {
			tag |= bit
		}
	}
	add(isKey, r.parser.IsKey(path))
	add(mayBeTime, usual)
	add(mustBeTime, usual && sure)
	add(namesStack, isNameOfStack(path[bytes.LastIndexByte(path, '.')+1:]))
	add(isTested, slices.ContainsFunc(r.tested, func(tested string) bool { return overlap(path, tested) }))
	add(hasOddName, !isPrintable(path, ' '))
	return tag
}

func (r *reader) namesTime(path []byte) (usual, sure bool) {
	switch {
	case string(path) == "@time":
		return true, true
	case r.timePath != "":
		return string(path) == r.timePath, true
	}
	return stamp.IsUsualName(path)
}

// isNameOfStack is for the stack traces that loggers of PHP, Ruby, Java and Go write as arrays.
func isNameOfStack(name []byte) bool {
	switch string(name) {
	case "stack", "stacktrace", "stackTrace", "stack_trace", "extendedStackTrace", "trace", "backtrace", "traceback", "frames":
		return true
	}
	return false
}

// overlap reports whether two paths are the same, or one leads into the other.
func overlap(path []byte, other string) bool {
	f := fields.Field{Path: path}
	return f.IsAtOrInside(other) || len(other) > len(path) && other[len(path)] == '.' && other[:len(path)] == string(path)
}
