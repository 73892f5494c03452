package function

import "bytes"

const (
	// maxDepth is the number of scopes that can be open. Those inside them go unnoticed.
	maxDepth = 32

	// maxHead is the length of the longest line that can start a scope. A longer one is data, or minified.
	maxHead = 1 << 10
)

// A kind is what a scope is. That decides which lines can start another inside it.
type kind uint8

const (
	none    kind = iota
	class        // or anything else with members: a struct, an interface, a module
	routine      // a function or a method
	value        // a definition that takes several lines, such as a table
	macro        // of C's preprocessor
	section      // of a text
)

// A scope is a head and the lines that belong to it.
type scope struct {
	Head
	kind  kind
	level int // its head's indentation, or the rank of a heading

	// inBlock tells that its body has begun, and will be closed by a brace or a keyword. Lines
	// that are indented less, such as labels, then do not end it.
	inBlock bool

	braces   int  // that are open in it, outside the scopes within it
	branches bool // whether it has had an #else, so that a brace may have been counted twice
}

// addBraces counts some that are opened, or closed if their number is negative. The scope may be nil.
func (s *scope) addBraces(braces int) {
	if s != nil {
		s.braces += braces
	}
}

// scopes are those that are open, from the outermost. One that has been closed stays valid until the next is opened.
type scopes struct {
	all   [maxDepth]scope
	depth int
}

// innermost returns nil if none is open.
func (s *scopes) innermost() *scope {
	if s.depth == 0 {
		return nil
	}
	return &s.all[s.depth-1]
}

// kindAround returns that of the innermost scope whose level is lower than the given one. A function
// that surely has an open brace counts at any level, as its code need not be indented.
func (s *scopes) kindAround(level int) kind {
	if last := s.innermost(); last != nil && last.kind == routine && last.braces > 0 && !last.branches {
		return routine
	}
	for i := s.depth - 1; i >= 0; i-- {
		if s.all[i].level < level {
			return s.all[i].kind
		}
	}
	return none
}

// around returns the innermost scope that a line with some indentation would not end, or nil.
func (s *scopes) around(indent int) *scope {
	for i := s.depth - 1; i >= 0; i-- {
		if s.all[i].level < indent || s.all[i].inBlock {
			return &s.all[i]
		}
	}
	return nil
}

// open starts a scope at a line, if that is text and within the limits. It returns the scope, or nil.
func (s *scopes) open(l *line, k kind, level int) *scope {
	if s.depth == maxDepth || len(l.text) > maxHead || bytes.IndexByte(l.text, 0) >= 0 {
		return nil
	}
	opened := &s.all[s.depth]
	*opened = scope{Head: Head{Start: l.start, Text: append(opened.Text[:0], l.text...)}, kind: k, level: level}
	s.depth++
	return opened
}

func (s *scopes) close() { s.depth-- }

// closeFrom closes those of the given level and higher ones.
func (s *scopes) closeFrom(level int) {
	for s.depth > 0 && s.innermost().level >= level {
		s.close()
	}
}
