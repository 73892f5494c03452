package format

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// maxPrefix is how far into a line its JSON may start.
const maxPrefix = 256

func parseJSON(p *Parser, line []byte) bool {
	start := jsonStart(line)
	if start < 0 {
		return false
	}
	rest, ok := p.Fields.PutJSON(line[start:])
	p.Fault = NoFault
	if !ok || len(bytes.TrimSpace(rest)) > 0 {
		p.Fault = Broken
	}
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
