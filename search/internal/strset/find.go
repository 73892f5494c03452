package strset

import "github.com/sgrep/sgrep/search/internal/skip"

// Find returns an occurrence within bounds that starts at from or later, or
// -1, -1. It is the one that ends first, or with longest, the leftmost and of
// those the longest.
func (s *Set) Find(text Text, from int, bounds *Bounds, longest bool) (start, end int) {
	var (
		pace skip.Pace
		n    int32
	)
	for pos := from; pos < len(text.Bytes); {
		n, pos = s.advance(n, text.Bytes, pos, &pace)
		if start = s.startOf(n, text, pos, bounds); start < 0 {
			continue
		}
		if longest {
			return s.improve(n, text, start, pos, bounds)
		}
		return start, pos
	}
	return -1, -1
}

// advance reads at least one byte from pos on, and more while no string ends.
// It returns the node that it gets to, and the position there.
func (s *Set) advance(n int32, text []byte, pos int, pace *skip.Pace) (int32, int) {
	if n >= s.rows {
		return s.step(n, text[pos]), pos + 1
	}
	row := uint32(n * s.width)
	for pos < len(text) {
		var read int
		stretch := text
		switch {
		case s.scan == nil:
			row, read = s.table.Run(row, text[pos:])
		case pos < pace.Resume:
			stretch = text[:min(pace.Resume, len(text))]
			row, read = s.table.Run(row, stretch[pos:])
		default:
			if row == 0 {
				pos = pace.Next(s.scan, text, pos)
			}
			row, read = s.table.RunToRoot(row, text[pos:])
		}
		if pos += read; pos == len(stretch) {
			continue
		}
		entry := s.table.Next[row+uint32(s.table.Class[text[pos]])]
		if pos++; entry != 0 {
			return s.node(entry), pos
		}
		row = 0
	}
	return s.node(row), pos
}

// startOf returns the start of the longest string within bounds that ends at
// end, where the automaton is at node n, or -1.
func (s *Set) startOf(n int32, text Text, end int, bounds *Bounds) int {
	if n = s.nodes[n].output; n == 0 || !bounds.CanEnd(text, end) {
		return -1
	}
	for ; n != 0; n = s.nodes[s.nodes[n].fail].output {
		start, chars := end-int(s.nodes[n].depth), s.nodes[n].chars
		if chars != s.nodes[n].depth { // it depends on the spelling
			for start = end; chars > 0; chars-- {
				_, size := s.enc.DecodeLast(text.Bytes[:start])
				start -= size
			}
		}
		if bounds.CanStart(text, start) {
			return start
		}
	}
	return -1
}

// improve reads on from an occurrence for as long as one that starts no later
// is under way, and returns the leftmost-longest.
func (s *Set) improve(n int32, text Text, start, end int, bounds *Bounds) (int, int) {
	for pos := end; pos < len(text.Bytes); {
		n = s.step(n, text.Bytes[pos])
		if pos++; pos-int(s.nodes[n].depth) > start {
			break
		}
		if other := s.startOf(n, text, pos, bounds); other >= 0 && other <= start {
			start, end = other, pos
		}
	}
	return start, end
}
