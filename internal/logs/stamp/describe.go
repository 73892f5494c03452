package stamp

import "fmt"

// Describe names the format of a line's timestamp and its place, if it is of the kind that the
// log mostly has.
func (r *Reader) Describe(line []byte) (_ string, ok bool) {
	var m match
	if _, _, found := r.find(line, &m, false); !found || r.vote.leader() == nil || m.kind != r.vote.leader().kind {
		return "", false
	}
	name := m.format.name
	for _, order := range r.vote.leader().order.possible.each() {
		name += fmt.Sprintf(", as '%s'", m.layoutIn(order))
	}
	switch {
	case m.fieldName != nil:
		return fmt.Sprintf("%s, in the field %q", name, m.fieldName), true
	case m.format == &w3cColumns:
		return name, true
	case m.place == leading:
		return name + ", at the start of the line", true
	}
	return name + ", after other words", true
}
