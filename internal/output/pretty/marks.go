package pretty

import (
	"bytes"
	"slices"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/output"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

const (
	maxMatches = 16      // distinct ones that are looked for in a text that is no part of the line
	maxMarked  = maxLine // bytes of one value
)

// marks tell which bytes are coloured as a match. Each method returns a flag for each byte of a text, or nil if none
// is, which is valid until the next call.
//
// The pattern has matched the line as it is written. A value that is a part of that has its matches in the same places. In
// a name, or a value that has been decoded or copied, the texts that have matched are looked for again.
type marks struct {
	tested []string // the paths of the conditions

	testsCount bool // whether the values at those are marked in the present line
	line       []byte
	inside     []bool   // of the line; empty if it has no match
	matches    [][]byte // without escapes

	flags, nameFlags []bool
}

// find starts on a line.
func (m *marks) find(line *delivery.Line, text []byte, f *output.Format, coloured bool) {
	m.testsCount = coloured && line.Selected && len(m.tested) > 0
	m.line = slices.Clip(trimLineEnds(text)) // as the reader has it
	m.inside = m.inside[:0]
	m.matches = m.matches[:0]
	mayMatch := line.Selected != f.Invert || f.Required && line.Selected
	if !coloured || !mayMatch || int64(len(text)) != line.Len() {
		return
	}
	for span, main := range line.Marks() {
		if span.Start == span.End || !main && !line.Selected {
			continue
		}
		if len(m.inside) == 0 {
			m.inside = cleared(m.inside, len(text))
		}
		end := min(span.End, int64(len(text))) // a match may go on in the next line
		setAll(m.inside[span.Start:end])
		m.addMatch(text[span.Start:end])
	}
}

func (m *marks) addMatch(match []byte) {
	if len(m.matches) == maxMatches {
		return
	}
	if v := fields.Escaped(fields.String, match); !v.IsVerbatim() {
		match = v.AppendText(nil)
	}
	match = bytes.Trim(match, `"{}:,= `)
	if len(match) > 0 && !slices.ContainsFunc(m.matches, func(known []byte) bool { return bytes.Equal(known, match) }) {
		m.matches = append(m.matches, match)
	}
}

func cleared(flags []bool, n int) []bool {
	flags = slices.Grow(flags[:0], n)[:n]
	clear(flags)
	return flags
}

func setAll(flags []bool) {
	for i := range flags {
		flags[i] = true
	}
}

func anyMarked(flags []bool) bool { return slices.Contains(flags, true) }

// all is for a text of n bytes that is marked whole, or not at all.
func (m *marks) all(n int, marked bool) []bool {
	if !marked {
		return nil
	}
	m.flags = cleared(m.flags, min(n, maxMarked))
	setAll(m.flags)
	return m.flags
}

// inLine returns nil too if the text is no part of the line.
func (m *marks) inLine(text []byte) []bool {
	start := cap(m.line) - cap(text)
	if len(text) == 0 || start < 0 || start+len(text) > len(m.inside) || &m.line[start] != &text[0] {
		return nil
	}
	return m.inside[start:][:len(text)]
}

// ofValue takes the text of a field, and its built-in name if it has one.
func (m *marks) ofValue(f *fields.Field, builtin string, text []byte) []bool {
	if m.isTested(f, builtin) {
		return m.all(len(text), true)
	}
	if len(m.inside) == 0 {
		return nil
	}
	if flags := m.inLine(f.Value.Raw()); flags != nil && (f.Value.IsVerbatim() || !anyMarked(flags)) {
		return flags
	}
	return m.findAgain(text, &m.flags)
}

// ofName leaves the flags of a value as they are.
func (m *marks) ofName(path []byte) []bool { return m.findAgain(path, &m.nameFlags) }

// findAgain looks for the texts that have matched. It may use a buffer, and replace it.
func (m *marks) findAgain(text []byte, buffer *[]bool) []bool {
	if len(m.matches) == 0 {
		return nil
	}
	text = text[:min(len(text), maxMarked)]
	*buffer = cleared(*buffer, len(text))
	for _, match := range m.matches {
		for from := 0; ; {
			i := bytes.Index(text[from:], match)
			if i < 0 {
				break
			}
			setAll((*buffer)[from+i:][:len(match)])
			from += i + len(match)
		}
	}
	return *buffer
}

// isTested reports whether a condition is about a field, which may be nil, or about its built-in name.
func (m *marks) isTested(f *fields.Field, builtin string) bool {
	return m.testsCount && (f != nil && f.Tag&isTested != 0 || builtin != "" && slices.Contains(m.tested, builtin))
}
