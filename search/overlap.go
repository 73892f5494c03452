package search

// Overlaps returns every length at which the end of left is the start of right,
// from the longest down to 0. It takes time linear in the shorter of the two.
//
// The longest is the state of KMP for the pattern right, after the text left. Any
// shorter one is a border of that, so the rest is the chain of borders.
func Overlaps(left, right []byte) []int {
	n := min(len(left), len(right))
	border := Borders(right[:n])
	state := 0
	for _, c := range left[len(left)-n:] { // state reaches n on the last of these at the earliest
		for state > 0 && right[state] != c {
			state = border[state-1]
		}
		if right[state] == c {
			state++
		}
	}
	lengths := []int{state}
	for state > 0 {
		state = border[state-1]
		lengths = append(lengths, state)
	}
	return lengths
}
