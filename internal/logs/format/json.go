package format

import (
	"bytes"
	"slices"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
)

// maxPrefix is how far into a line its JSON may start.
const maxPrefix = 256

func parseJSON(p *Parser, line []byte) bool {
	start := jsonStart(line)
	if start < 0 {
		return false
	}
	rest, ok := p.Fields.PutJSON(line[start:])
	p.Broken = !ok || len(bytes.TrimSpace(rest)) > 0
	return true
}

// jsonStart returns where a line's object starts, or -1. It may follow a prefix, such as that of a
// container, but no field of logfmt and no quote.
func jsonStart(line []byte) int {
	for i, c := range line[:min(len(line), maxPrefix)] {
		switch c {
		case '{':
			if next := ascii.At(ascii.TrimBlanks(line[i+1:]), 0); next == 0 || next == '"' || next == '}' || ascii.Count(line, ascii.IsBlank) == i {
				return i
			}
		case '=', '"':
			return -1
		}
	}
	return -1
}

// parseDocker reads the program's own line, and then the wrapper's fields, which win.
func parseDocker(p *Parser, line []byte) bool {
	if p.wrapped || !ascii.HasPrefix(line, `{"log":"`) {
		return false
	}
	logged, _ := fields.CutWord(line, len(`{"log":`))
	p.wrapped = true
	p.parseAny(slices.Clip(bytes.TrimRight(logged.Text(&p.inner), "\r\n")))
	p.wrapped = false
	if p.Broken {
		p.Fields.Clear()
	}
	return parseJSON(p, line)
}
