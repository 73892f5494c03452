package stage

// A position is the start of a line.
type position struct {
	offset int64
	line   int64 // the number of lines before it
}

// A piece is some bytes of the input that are in memory.
type piece struct {
	data       []byte
	offset     int64
	line       int64 // the number of lines that end before it
	terminator byte
}

func (p *piece) end() int64 { return p.offset + int64(len(p.data)) }

// exact returns a position with its true line. Inside a piece, lines are counted
// only where an option needs them. Before it, they always have been.
func (p *piece) exact(pos position) position {
	if pos.offset >= p.offset {
		pos.line = p.line + int64(countLines(p.data[:pos.offset-p.offset], p.terminator))
	}
	return pos
}
