package trace

// boyerMoore compares from the right, and has the last-occurrence rule alone. With
// i in the text and j in the pattern, the textbooks write that as
//
//	i += m - min(j, 1+last[text[i]]);  j = m-1
//
// After an occurrence the rule has no byte to go by, and the pattern moves by one.
type boyerMoore struct {
	pattern []byte
	last    [256]int // the index of each byte's last occurrence in the pattern, or -1
}

func newBoyerMoore(pattern []byte) *boyerMoore {
	b := &boyerMoore{pattern: pattern}
	for c := range b.last {
		b.last[c] = -1
	}
	for j, c := range pattern {
		b.last[c] = j
	}
	return b
}

func (b *boyerMoore) try(window []byte) Step {
	m := len(b.pattern)
	j := m - 1
	for j >= 0 && window[j] == b.pattern[j] {
		j--
	}
	step := Step{From: m - 1, Comparisons: m - max(j, 0), Mismatch: j, Found: j < 0, Shift: 1}
	if step.Found {
		return step
	}
	switch last := b.last[window[j]]; {
	case last < 0:
		step.Shift = j + 1
		step.Reason = NotInPattern
	case last < j:
		step.Shift = j - last
		step.Reason = LastOnLeft
	default:
		step.Reason = LastOnRight
	}
	return step
}

func (b *boyerMoore) skipMismatches(text []byte) (shift, comparisons int) {
	j := len(b.pattern) - 1
	for shift+j < len(text) && text[shift+j] != b.pattern[j] {
		shift += j - b.last[text[shift+j]]
		comparisons++
	}
	return shift, comparisons
}
