// Package record tells which lines of a log start its entries, and which go on with them, as stack traces do.
package record

import (
	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/logs/wrapper"
)

// A Role is what a line means for the edges of records. A line that is not wrapped starts one
// if it has a timestamp, or something like one. In a wrapper each line has, so the text decides.
type Role struct {
	starts  bool // unless the line above says otherwise
	depends dependence

	wrapped bool
	source  uint64 // a hash
	text    textKind
	partial bool
}

// A dependence is a set of things in the line above that change a line's role.
type dependence uint8

const (
	onSource      dependence = 1 << iota // it starts a record if that is another
	onPartial                            // it does not if that line is only a part of one
	onOwnStamp                           // nor if that has a timestamp of its own
	onSourceLine                         // nor if that is a line of Python's trace
	onFileLine                           // nor if that names a file in such a trace
	onBeforeTrace                        // nor if that is empty, or chains two traces
)

// DependsOnAbove reports whether Starts needs the line above.
func (r Role) DependsOnAbove() bool { return r.depends != 0 }

// Starts reports whether a line starts a record, after one with the given role.
func (r Role) Starts(above Role) bool {
	switch {
	case !above.wrapped:
		return r.starts
	case above.source != r.source:
		return r.starts || r.depends&onSource != 0
	case r.depends&onPartial != 0 && above.partial,
		r.depends&onOwnStamp != 0 && above.text == ownStamp,
		r.depends&onSourceLine != 0 && (above.text == sourceLine || above.text == fileLine || above.text == paddedText),
		r.depends&onFileLine != 0 && above.text == fileLine,
		r.depends&onBeforeTrace != 0 && above.text == beforeTrace:
		return false
	}
	return r.starts
}

// Start is the role of a line that starts a record, whatever is above it.
var Start = Role{starts: true}

// A Reader tells the roles of a log's lines, and learns about its wrappers from the first. It may be copied.
type Reader struct {
	tallies    [32]tally // each line that teaches may be of another source
	sources    int       // how many of them are in use
	anyStamped bool      // whether any source has had a timestamp of its own
}

// A tally counts the first lines of one stream, container or program.
type tally struct {
	source             uint64
	stamped, unstamped int32
	json               int32 // how many of the stamped are JSON
}

// stampsOwnLines reports whether most have timestamps of their own. Then only those start records.
func (t tally) stampsOwnLines() bool { return t.stamped > 0 && t.stamped >= t.unstamped }

// tallyOf returns an empty one for a source that is new.
func (w *Reader) tallyOf(source uint64) (_ tally, index int) {
	for i, t := range w.tallies[:w.sources] {
		if t.source == source {
			return t, i
		}
	}
	return tally{source: source}, w.sources
}

// Role takes the stamp of a line, with its placement.
func (w *Reader) Role(s *stamp.Stamp) Role {
	line := s.Placement
	var inner wrapper.Line
	if s.Known && line.Source == nil && line.Style != stamp.InField && line.Style != stamp.Nanoseconds && startsWithLevel(line.Rest) {
		return Start // no wrapper has one there
	}
	if s.Known {
		inner = unwrap(line)
	}
	if inner.Kind == wrapper.None && line.Source == nil {
		return Role{starts: line.Stamped}
	}
	// A runtime's timestamp has nanoseconds, so any other after a container's name is the program's.
	named := inner.Kind == wrapper.None || line.Source != nil && inner.Kind != wrapper.Container && classifyText(inner.Text, false).mayStart()
	if named {
		inner = wrapper.Line{Kind: wrapper.NamedSources, Text: line.Text}
	}

	r := Role{wrapped: true, partial: inner.Partial, source: ascii.Hash(line.Source) ^ ascii.Hash(inner.Source)*31, text: ownStamp}
	counts, index := w.tallyOf(r.source)
	teaches := true
	if !named || !line.Stamped {
		r.text, teaches = classify(&inner, counts, s.Known)
	}
	if line.Learning && teaches && index < len(w.tallies) {
		counts.add(r.text, inner.Text)
		w.tallies[index] = counts
		w.sources = max(w.sources, index+1)
		w.anyStamped = w.anyStamped || counts.stamped > 0
	}
	r.starts = r.text == ownStamp || r.text.mayStart() && !counts.stampsOwnLines()
	r.depends = w.dependence(r, inner.Kind, line.Source != nil)
	return r
}

// Peek is Role for the start of a line whose time is settled. It learns nothing, and reports
// whether the rest of the line may change the role.
func (w *Reader) Peek(s *stamp.Stamp) (_ Role, open bool) {
	trial := *w
	r := trial.Role(s)
	// In a wrapper, only a level is a sure sign of what the program's text is.
	word := ascii.TrimBlanks(s.Placement.Rest)
	size := ascii.Count(word, ascii.IsLetter)
	hasLevel := level.IsName(word[:size]) && ascii.HasAnyPrefix(word[size:], " ", ": ")
	return r, (r.wrapped || s.Placement.Style != stamp.OwnStyle) && (r.DependsOnAbove() || !r.starts || !hasLevel)
}

// unwrap looks at a line that has a timestamp.
func unwrap(line *stamp.Placement) wrapper.Line {
	switch {
	case line.Style == stamp.InField && line.Text[0] == '{':
		return wrapper.JSON(line.Text)
	case line.Style <= stamp.InField, len(line.Rest) > 0 && line.Rest[0] != ' ':
		return wrapper.Line{}
	}
	text := line.Rest[min(1, len(line.Rest)):]
	rfc3339 := line.Style >= stamp.RFC3339
	if w := wrapper.CRI(text); rfc3339 && w.Kind != wrapper.None {
		return w
	}
	if line.Leading && line.Style == stamp.Nanoseconds {
		return wrapper.Line{Kind: wrapper.Container, Text: text}
	}
	if w := wrapper.Syslog(text, line.Text[0] == '<' && rfc3339, line.Style == stamp.Classic); w.Kind != wrapper.None || !rfc3339 || !line.Leading {
		return w
	}
	return wrapper.Line{Kind: wrapper.Possible, Text: text}
}

// classify also reports whether the line tells how its source writes others. An entry of an access
// log does not: the same stream often has messages without timestamps.
func classify(inner *wrapper.Line, counts tally, searchStamp bool) (_ textKind, teaches bool) {
	sure := inner.Kind != wrapper.Possible
	switch {
	case sure && startsJSON(inner.Text) && counts.stamped > counts.json && !fields.IsLogEntry(inner.Text):
		return tracePart, true
	case !searchStamp:
	case sure && (startsJSON(inner.Text) || ascii.HasAnyPrefix(inner.Text, "level=", "time=", "ts=")), stamp.ComesFirst(inner.Text, sure):
		return ownStamp, true
	case (sure || counts.stamped > 0) && stamp.ComesLater(inner.Text):
		return ownStamp, false
	}
	return classifyText(inner.Text, sure), true
}

func (t *tally) add(kind textKind, text []byte) {
	switch kind {
	case ownStamp:
		t.stamped++
		if startsJSON(text) {
			t.json++
		}
	case otherText, paddedText:
		t.unstamped++
	default:
	}
}

// dependence leaves out what cannot change the role, as it costs the reading of another line.
func (w *Reader) dependence(r Role, kind wrapper.Kind, named bool) (d dependence) {
	sure := kind != wrapper.Possible
	if kind == wrapper.Container {
		d |= onPartial
	}
	if !r.starts && (sure || named) {
		d |= onSource
	}
	if !r.starts || r.text == ownStamp {
		return d
	}
	switch r.text {
	case errorName:
		d |= onSourceLine | onBeforeTrace
	case possibleName:
		d |= onSourceLine
	case paddedText:
		d |= onFileLine
	default:
	}
	if sure && (r.text == errorName || w.anyStamped) {
		d |= onOwnStamp
	}
	return d
}

func startsWithLevel(rest []byte) bool {
	if ascii.At(rest, 0) != ' ' {
		return false
	}
	word := rest[1:]
	size := ascii.Count(word, ascii.IsUpper)
	return ascii.At(word, size) == ' ' && level.IsName(word[:size])
}

func startsJSON(text []byte) bool { return ascii.HasAnyPrefix(text, `{"`, `{\"`) }
