package format

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/wrapper"
)

// parseNamedLine takes a program's line after the name that docker compose, kubectl --prefix or pm2 gives it.
func parseNamedLine(p *Parser, line []byte) bool {
	if first := ascii.At(line, 0); p.depth > 0 || first != '[' && bytes.IndexByte(line[:min(len(line), maxPrefix)], '|') < 0 {
		return false
	}
	_, text, named := wrapper.CutContainerName(line)
	if named {
		p.ParseInner(text)
	}
	return named
}

// parseStampedLine takes a line of Envoy or nginx after the time that --timestamps gives it. Any other line
// may have written that time itself.
func parseStampedLine(p *Parser, line []byte) bool {
	const shape = "0000-00-00T00:00:00.000000000Z "
	if !hasShape(line, shape) {
		return false
	}
	return parseEnvoy(p, line[len(shape):]) || parseNginxError(p, line[len(shape):])
}
