package input

// A LineEnder remembers whether a stream is in the middle of a line, so that what
// comes from two places is never joined into one.
type LineEnder struct {
	Terminator byte
	MidLine    bool
}

// Saw takes note of the bytes that the stream has just given.
func (e *LineEnder) Saw(data []byte) {
	if len(data) > 0 {
		e.MidLine = data[len(data)-1] != e.Terminator
	}
}

// EndLine puts a terminator into p if one is needed, and returns its length.
func (e *LineEnder) EndLine(p []byte) int {
	if !e.MidLine || len(p) == 0 {
		return 0
	}
	p[0] = e.Terminator
	e.MidLine = false
	return 1
}
