package format

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
)

// maxPrefix is how far into a line a format may start.
const maxPrefix = 256

// parseJSON takes a line that is an object, after no more than a simple prefix. It leaves JSON in any other place to [parseText].
func parseJSON(p *Parser, line []byte) bool {
	if fields.StartsObject(line) {
		return parseObjectLine(p, line)
	}
	start := jsonStart(line)
	if start < 0 {
		return false
	}
	p.Fields.Save()
	if rest, ok := p.Fields.PutJSON(line[start:]); !ok || len(rest) > 0 {
		p.Fields.Restore()
		return false
	}
	p.summarise(line)
	return true
}

func parseObjectLine(p *Parser, line []byte) bool {
	set := &p.Fields
	if p.WantsSummary() && p.opts.Paths.Len() == 0 { // one pass is enough
		set = &p.keys
		set.Forget()
	}
	rest, ok := set.PutJSON(line)
	switch {
	case !ok && !isRepr(line):
		p.noteFault(Broken)
	case !ok:
		p.Fields.Clear()
	case len(rest) > 0:
		p.putText(rest)
	}
	if set == &p.keys {
		p.Message = fields.Plain(fields.String, line)
		p.takeKeys()
	} else {
		p.summarise(line)
	}
	return true
}

// jsonStart returns where the object starts that may end a line, or -1. Its prefix has no pair and no quote.
func jsonStart(line []byte) int {
	if len(line) == 0 || line[len(line)-1] != '}' {
		return -1
	}
	start := bytes.IndexByte(line[:min(len(line), maxPrefix)], '{')
	if start < 0 || !fields.StartsObject(line[start:]) || bytes.IndexByte(line[:start], '=') >= 0 || bytes.IndexByte(line[:start], '"') >= 0 {
		return -1
	}
	return start
}

// isRepr reports whether the first fault in an object is where Python's dictionaries differ from JSON.
func isRepr(object []byte) bool {
	size, _ := fields.CheckJSON(object)
	member := bytes.TrimLeft(object[size:], ", ")
	if ascii.At(member, 0) == '"' {
		_, end := fields.CutWord(member, 0)
		member = bytes.TrimLeft(member[end:], ": ")
	}
	return ascii.HasAnyPrefix(member, "'", "b'", "(", "<", "True", "False", "None")
}
