package strset

import "github.com/sgrep/sgrep/search/internal/skip"

// Find returns an occurrence within bounds that starts at from or later, or
// -1, -1. It is the one that ends first, or with longest, the leftmost and of
// those the longest.
func (s *Set) Find(text Text, from int, bounds *Bounds, longest bool) (start, end int) {
	var (
		throttle skip.Throttle
		n        int32
	)
	for pos := from; pos < len(text.Bytes); {
		n, pos = s.advance(n, text.Bytes, pos, &throttle)
		start = s.startOf(n, text, pos, bounds)
		if start < 0 {
			continue
		}
		if longest {
			return s.leftmostLongest(n, text, start, pos, bounds)
		}
		return start, pos
	}
	return -1, -1
}

// advance reads at least one byte from pos on, and more while no string ends.
// It returns the node that it gets to, and the position there.
func (s *Set) advance(n int32, text []byte, pos int, throttle *skip.Throttle) (int32, int) {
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
		case pos < throttle.Resume:
			stretch = text[:min(throttle.Resume, len(text))]
			row, read = s.table.Run(row, stretch[pos:])
		default:
			if row == 0 {
				pos = throttle.Next(s.scan, text, pos)
			}
			row, read = s.table.RunToRoot(row, text[pos:])
		}
		pos += read
		if pos == len(stretch) {
			continue
		}
		entry := s.table.Next[row+uint32(s.table.Class[text[pos]])]
		pos++
		if entry != 0 {
			return s.node(entry), pos
		}
		row = 0
	}
	return s.node(row), pos
}

// startOf returns the start of the longest string within bounds that ends at
// end, where the automaton is at node n, or -1.
func (s *Set) startOf(n int32, text Text, end int, bounds *Bounds) int {
	n = s.nodes[n].output
	if n == 0 || !bounds.CanEnd(text, end) {
		return -1
	}
	for ; n != 0; n = s.nodes[s.nodes[n].fail].output {
		start := end - int(s.nodes[n].depth)
		chars := s.nodes[n].chars
		if chars != s.nodes[n].depth { // it depends on the spelling
			start = end
			for ; chars > 0; chars-- {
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

// leftmostLongest reads on from an occurrence for as long as there is a partial
// match that starts no later, and returns the leftmost-longest occurrence.
func (s *Set) leftmostLongest(n int32, text Text, start, end int, bounds *Bounds) (int, int) {
	for pos := end; pos < len(text.Bytes); {
		n = s.step(n, text.Bytes[pos])
		pos++
		if pos-int(s.nodes[n].depth) > start {
			break
		}
		if other := s.startOf(n, text, pos, bounds); other >= 0 && other <= start {
			start, end = other, pos
		}
	}
	return start, end
}
