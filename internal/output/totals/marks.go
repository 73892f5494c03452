package totals

import (
	"time"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/output/table"
)

// marks are bits that any entry of a group can set. The first byte tells whether the group is old. Each of the others
// has the kinds of value that a field of the label has had, as JSON tells 500 from "500". A shape has them only if it needs them.
type marks []byte

func (s *shape) marksSize() int {
	switch {
	case s.decodes(), s.part:
		return 1 + len(s.by)
	case !s.NewSince.IsZero():
		return 1
	}
	return 0
}

// note takes an entry. One before the first timestamp of its input is old.
func (m marks) note(newSince, t time.Time, timed bool, label []fields.Value) {
	if !newSince.IsZero() && (!timed || t.Before(newSince)) {
		m[0] = 1
	}
	for i := range m[1:] {
		m[1+i] |= 1 << label[i].Kind
	}
}

func (m marks) merge(other marks) {
	for i := range m {
		m[i] |= other[i]
	}
}

func (m marks) old() bool { return len(m) > 0 && m[0] != 0 }

// kind returns that of the cell for a field of the label.
func (m marks) kind(field int) table.Kind {
	switch kinds := m[1+field]; {
	case kinds == 1<<fields.Missing:
		return table.Missing
	case kinds&(1<<fields.String) != 0:
		return table.Text
	}
	return table.Bare
}
