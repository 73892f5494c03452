package syntax

import "github.com/sgrep/sgrep/search/internal/charset"

// variable is the width of a node whose matches differ in length.
const variable = -1

// A measurer works out how many characters nodes match, for look-behind.
type measurer struct {
	enc    charset.Encoding
	groups map[*Node]int // the widths of the targets that have been met
}

func (m *measurer) width(n *Node) (chars int) {
	switch n.Op {
	case Literal:
		chars = m.enc.Count(n.Text)
	case Class:
		chars = 1
	case Backref, Call:
		chars = m.groupWidth(n.Target)
	case Concat, Capture, Atomic:
		chars = m.sum(n.Subs)
	case Alternate:
		chars = m.common(n.Subs)
	case If:
		chars = m.common(n.Subs[1:])
	case Repeat:
		chars = m.repeated(n)
	default:
	}
	if chars > MaxCount {
		return variable
	}
	return chars
}

func (m *measurer) groupWidth(group *Node) int {
	if group == nil {
		return variable
	}
	if _, known := m.groups[group]; !known {
		m.groups[group] = variable // if it is met again on the way, it is recursive
		m.groups[group] = m.width(group)
	}
	return m.groups[group]
}

func (m *measurer) sum(items []*Node) (chars int) {
	for _, item := range items {
		if item.Op == Accept {
			break
		}
		w := m.width(item)
		if w == variable {
			return variable
		}
		chars = min(chars+w, MaxCount+1)
	}
	return chars
}

func (m *measurer) common(branches []*Node) (chars int) {
	for i, branch := range branches {
		w := m.width(branch)
		if i > 0 && w != chars {
			return variable
		}
		chars = w
	}
	return chars
}

func (m *measurer) repeated(n *Node) int {
	if n.Max == 0 {
		return 0
	}
	once := m.width(n.Subs[0])
	if once == variable || once > 0 && n.Min != n.Max {
		return variable
	}
	return once * int(n.Min)
}
