package format

import "github.com/sgrep/sgrep/internal/logs/wrapper"

// parseNamedLine takes a program's line after the name that docker compose, kubectl --prefix or pm2 gives it.
func parseNamedLine(p *Parser, line []byte) bool {
	_, text, named := wrapper.CutContainerName(line)
	if !named || p.depth > 0 {
		return false
	}
	p.ParseInner(text)
	return true
}

// parseStampedLine takes a line of Envoy or nginx after the time that --timestamps gives it. Any other line
// may have written that time itself.
func parseStampedLine(p *Parser, line []byte) bool {
	const shape = "0000-00-00T00:00:00.000000000Z "
	if len(line) < len(shape) || line[len(shape)-len("Z ")] != 'Z' || !hasShape(line, shape) {
		return false
	}
	return parseEnvoy(p, line[len(shape):]) || parseNginxError(p, line[len(shape):])
}
