package format

func parseText(p *Parser, line []byte) bool {
	p.Fields.PutLogfmt(line)
	return true
}
