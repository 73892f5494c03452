package pretty

import (
	"bytes"
	"slices"
	"time"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/format"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/logs/stamp"
	"github.com/sgrep/sgrep/internal/sys/vector"
)

// maxPrefix is how far into a line its JSON or logfmt may start.
const maxPrefix = 256

// An entry is what is shown of a line.
type entry struct {
	prefix []byte // such as syslog or a container's runtime has put before it
	fields []fields.Field
	inner  int // the first of those that were inside a wrapper's message. They are shown first.

	time, levelField, message *fields.Field // each is one of the fields, or nil
	when                      time.Time     // zero if the time cannot be read
	level                     level.Level
}

// A reader makes an entry of one line after another.
type reader struct {
	set      fields.Set
	parser   *format.Parser // only for the keys of levels and messages
	times    timeReader
	timePath string          // if the user has named one
	tested   []string        // the paths of the conditions
	paths    [][]byte        // that are picked
	keys     []*fields.Field // of the present entry
	entry    entry
}

func newReader(plan *logs.Plan, local *time.Location) *reader {
	zone := plan.Stamps.Zone
	if zone == time.Local {
		zone = local
	}
	var opts format.Options
	opts.WantSummary()
	r := &reader{
		parser:   format.NewParser(&opts),
		times:    timeReader{ValueReader: stamp.NewValueReader(zone)},
		timePath: plan.TimeField(),
		tested:   plan.Tested(),
	}
	r.set = fields.NewSet(&fields.Paths{Listing: fields.AsWritten, Tag: r.tagOf})
	return r
}

// release gives back the memory that a long line has taken.
func (r *reader) release() {
	r.set.Clear()
	r.parser.Release()
}

// read returns nil unless all of the line is JSON or logfmt, but for a prefix. After a prefix, it must look like a logger's entry.
func (r *reader) read(line []byte) *entry {
	line = slices.Clip(trimLineEnds(line))
	start := startOfStructure(line)
	r.set.Clear()
	if start < 0 || !r.list(line[start:]) {
		return nil
	}
	e := &r.entry
	*e = entry{prefix: line[:start], fields: r.set.Listed()}
	r.findRoles(e)
	if len(ascii.TrimBlanks(e.prefix)) > 0 && !e.isLoggers() {
		return nil
	}
	if e.message != nil {
		r.unwrap(e)
	}
	return e
}

func (e *entry) isLoggers() bool {
	if e.message != nil {
		return e.time != nil || e.levelField != nil
	}
	return e.time != nil && e.levelField != nil
}

// startOfStructure returns the index of the first object or pair, or -1.
func startOfStructure(line []byte) int {
	if ascii.At(line, 0) == '{' {
		return 0
	}
	head := line[:min(len(line), maxPrefix)]
	i := vector.NextOf(head, 0, '=', '{', '{')
	switch {
	case i == len(head):
		return -1
	case line[i] == '{':
		return i
	}
	return bytes.LastIndexAny(line[:i], " \t") + 1
}

// list adds the fields of a text to the set. It fails if they are not all that the text has.
func (r *reader) list(text []byte) (ok bool) {
	rest := text
	if fields.StartsObject(text) {
		rest, ok = r.set.PutJSON(text)
	} else {
		pairs := fields.ScanLogfmt(text)
		for pairs.NextOrObject() && isPlainPair(&pairs) {
			r.set.PutPair(&pairs)
			rest, ok = pairs.After(), true
		}
	}
	return ok && len(ascii.TrimBlanks(rest)) == 0 && !r.set.PastLimit()
}

func isPlainPair(pair *fields.Logfmt) bool {
	return len(pair.Name) > 0 && pair.Value.Kind != fields.Missing && len(ascii.TrimBlanks(pair.Skipped)) == 0
}

// unwrap takes the fields of a program's line in place of the message that holds it, as in Docker's logs and the journal.
func (r *reader) unwrap(e *entry) {
	raw := e.message.Value.Raw()
	if ascii.At(raw, 0) != '{' && ascii.At(raw, ascii.Count(raw, ascii.IsLower)) != '=' {
		return
	}
	outer, text := *e, trimLineEnds(r.set.Decode(&e.message.Value))
	wrapper := slices.IndexFunc(e.fields, func(f fields.Field) bool { return bytes.Equal(f.Path, e.message.Path) })
	if !r.list(text) {
		return
	}
	inner := entry{fields: r.set.Listed()[len(outer.fields):]}
	r.findRoles(&inner)
	if !inner.isLoggers() {
		return
	}
	*e = inner
	e.prefix = outer.prefix
	e.fields = r.set.Listed()
	e.inner = len(outer.fields)
	e.fields[wrapper].Tag = isShown
	if e.time == nil {
		r.findTime(e)
	}
	if e.level == level.None {
		e.level = outer.level
	}
}

// pick returns the entry that has only some values of a line. If it has none of them and is neither JSON nor logfmt, that is nil.
func (r *reader) pick(paths []string, values []fields.Value, line []byte, continues bool) *entry {
	for _, path := range paths[len(r.paths):] {
		r.paths = append(r.paths, []byte(path))
	}
	values = values[:len(paths)] // a report may want further ones
	if !slices.ContainsFunc(values, func(v fields.Value) bool { return v.Kind != fields.Missing }) && (continues || r.read(line) == nil) {
		return nil
	}
	r.set.Clear()
	for i, v := range values {
		if v.Kind != fields.Missing {
			r.set.Put(r.paths[i], v)
		}
	}
	e := &r.entry
	*e = entry{fields: r.set.Listed()}
	if r.set.PastLimit() {
		return nil
	}
	r.findRoles(e)
	if e.levelField == nil { // one that a status gives has not been picked
		e.level = level.None
	}
	return e
}

func (r *reader) findRoles(e *entry) {
	r.keys = r.keys[:0]
	for i := range e.fields {
		if f := &e.fields[i]; f.Tag&isKey != 0 {
			r.keys = append(r.keys, f)
		}
	}
	keys := r.parser.ReadKeys(r.keys)
	e.level = keys.Level
	for _, f := range r.keys { // the last of a name counts
		switch {
		case string(f.Path) == keys.LevelPath:
			e.levelField = f
		case string(f.Path) == keys.MessagePath:
			e.message = f
		}
	}
	r.findTime(e)
}

// findTime takes the first field whose name is surely that of the time, or else the first with a likely name and a time in it.
func (r *reader) findTime(e *entry) {
	const longest = 64
	for i := range e.fields {
		f := &e.fields[i]
		sure := f.Tag&mustBeTime != 0
		if f.Tag&mayBeTime == 0 || !sure && e.time != nil || f.Value.Kind == fields.Nested || len(f.Value.Raw()) > longest {
			continue
		}
		text := r.set.Decode(&f.Value)
		if when, ok := r.times.read(text); ok && len(text) > 0 {
			e.time, e.when = f, when
			if sure {
				return
			}
		} else if sure && e.time == nil && bytes.IndexByte(text, ':') > 0 { // unlike a duration
			e.time = f
		}
	}
}
