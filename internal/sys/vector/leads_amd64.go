//go:build !purego

package vector

func follow(at *Lead, text, marks []byte, i int, notes []Note) (last *Lead, end, noted int) {
	if level >= narrow && len(text) >= narrowLane && len(notes) > 0 {
		return followAVX2(at, &text[0], len(text), &marks[0], i, &notes[0], len(notes))
	}
	return followPortable(at, text, marks, i, notes)
}

// followAVX2 returns a lead that it was given, so it cannot be declared noescape.
func followAVX2(at *Lead, text *byte, n int, marks *byte, i int, notes *Note, room int) (last *Lead, end, noted int)
