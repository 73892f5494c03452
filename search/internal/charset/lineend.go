package charset

// A LineEnd says how lines end.
type LineEnd struct {
	Terminator byte
	CRLF       bool // whether a CR before the terminator belongs to it
}

// Trim removes the CR of a CRLF line end from a line given without its terminator.
func (e LineEnd) Trim(line []byte) []byte {
	if n := len(line); e.CRLF && n > 0 && line[n-1] == '\r' {
		return line[:n-1]
	}
	return line
}

// Starts reports whether text starts with the end of a line.
func (e LineEnd) Starts(text []byte) bool {
	return len(text) > 0 && text[0] == e.Terminator || e.CRLF && len(text) > 1 && text[0] == '\r' && text[1] == e.Terminator
}
