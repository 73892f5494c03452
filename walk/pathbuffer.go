package walk

import "slices"

// A pathBuffer spells the path of one directory after another. The directories do not keep their
// paths, as those of a deep tree would fill the memory.
type pathBuffer struct {
	dir  *directory // the latest
	text []byte
}

// prefixOf returns what goes before the name of an entry of d. That is valid until the next call.
func (b *pathBuffer) prefixOf(d *directory) []byte {
	before := b.dir
	b.dir = d
	b.text = slices.Grow(b.text, max(d.pathLength-len(b.text), 0))[:d.pathLength]
	// Only the part below the nearest common ancestor differs.
	for d != before && d.parent != nil {
		if before != nil && before.pathLength > d.pathLength {
			before = before.parent
			continue
		}
		copy(b.text[d.parent.pathLength:d.pathLength], d.name)
		b.text[d.pathLength-1] = '/'
		d = d.parent
	}
	return b.text
}
