package format

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
)

// parseDocker reads the program's own line, and then the wrapper's fields, which win.
func parseDocker(p *Parser, line []byte) bool {
	if p.depth > 0 || !ascii.HasPrefix(line, `{"log":"`) {
		return false
	}
	logged, _ := fields.CutWord(line, len(`{"log":`))
	p.ParseInner(bytes.TrimRight(logged.Text(&p.inner), "\r\n"))
	if p.Fault == Broken {
		p.Fields.Clear()
	}
	return parseJSON(p, line)
}
