package blocks

// A Position is the start of a line.
type Position struct {
	Offset int64
	Line   int64 // the number of lines before it
}

// A Piece is some bytes of the input that are in memory.
type Piece struct {
	Data       []byte
	Offset     int64
	Line       int64 // the number of lines that end before it
	Terminator byte
}

// End returns the offset after it.
func (p *Piece) End() int64 { return p.Offset + int64(len(p.Data)) }

// Exact returns a position with its true line. Inside a piece, lines are counted
// only where an option needs them. Before it, they always have been.
func (p *Piece) Exact(pos Position) Position {
	if pos.Offset >= p.Offset {
		pos.Line = p.Line + int64(CountLines(p.Data[:pos.Offset-p.Offset], p.Terminator))
	}
	return pos
}
