package syntax

import (
	"slices"
	"strings"
)

// A linker connects back-references, calls and conditions with their groups, which may come later
// in the pattern. Only then are the lengths of look-behinds known.
type linker struct {
	numbers    map[string][]int32 // of the groups with each name
	groups     map[int32][]*Node  // several have one number after (?|
	references []reference
	behinds    []behind
}

// A reference is a node that is about a group.
type reference struct {
	node   *Node
	name   string // if the group is given by name
	offset int
}

// A behind is a branch of a look-behind.
type behind struct {
	way    *Node // a move back, and then the branch
	offset int
}

func (l *linker) addGroup(node *Node) {
	if l.groups == nil {
		l.groups = make(map[int32][]*Node)
	}
	l.groups[node.Group] = append(l.groups[node.Group], node)
}

// addName reports whether another group has that name.
func (l *linker) addName(name string, group int32) (shared bool) {
	if l.numbers == nil {
		l.numbers = make(map[string][]int32)
	}
	if slices.Contains(l.numbers[name], group) {
		return false
	}
	l.numbers[name] = append(l.numbers[name], group)
	return len(l.numbers[name]) > 1
}

// refer returns a node about the group with the given name, or if that is empty, the given number.
func (p *perlParser) refer(op Op, offset, group int, name string) *Node {
	node := &Node{Op: op, Group: int32(group)}
	if op == Backref {
		node.Fold = p.fold
	}
	p.links.references = append(p.links.references, reference{node: node, name: name, offset: offset})
	return node
}

// groupNumber consumes the number of a group, which with a sign counts from this place in the
// pattern. If there is none, it consumes nothing.
func (p *perlParser) groupNumber() (group int, ok bool) {
	start := p.pos
	sign := p.span("+-", 1)
	group = p.number()
	switch {
	case group < 0:
		p.pos = start
		return 0, false
	case sign != "" && group == 0, sign == "-" && group > p.groups:
		p.fail(start, "there is no group with this relative number")
	case sign == "-":
		group = p.groups + 1 - group
	case sign == "+":
		group += p.groups
	}
	return group, true
}

// referUpTo consumes a group's number or name, and the delimiter after it.
func (p *perlParser) referUpTo(op Op, offset int, closer string) *Node {
	group, numbered := p.groupNumber()
	if !numbered {
		return p.refer(op, offset, 0, p.name(closer))
	}
	if !p.eat(closer) {
		return p.fail(offset, "a group's number must be followed by "+closer)
	}
	return p.refer(op, offset, group, "")
}

func (l *linker) resolve(p *parser, root *Node) {
	whole := parent(Concat, root)
	for _, ref := range l.references {
		numbers := l.numbersOf(ref)
		if len(numbers) == 0 {
			p.fail(ref.offset, "invalid back reference: there is no such group")
			return
		}
		l.link(ref.node, numbers)
		if ref.node.Op == Call && ref.node.Group == 0 {
			ref.node.Target = whole
		}
	}
	if slices.ContainsFunc(l.references, func(ref reference) bool { return ref.node.Target == whole }) {
		p.tree.recursive = append(p.tree.recursive, whole)
	}
	m := measurer{enc: p.tree.Encoding, groups: make(map[*Node]int)}
	for _, b := range l.behinds {
		retreat, branch := b.way.Subs[0], b.way.Subs[1]
		switch chars := m.width(branch); {
		case chars != variable:
			retreat.Min = int32(chars)
		case p.tree.Language != PCRE2:
			p.fail(b.offset, `lookbehind is not of fixed length; \K may do the same job`)
		case !m.splitBehind(b.way):
			p.fail(b.offset, `length of lookbehind assertion is not limited, or varies in too many ways`)
		}
	}
}

// numbersOf returns the groups that a reference may mean. In a condition, R and R1 are about
// recursion unless a group has that name.
func (l *linker) numbersOf(ref reference) []int32 {
	node := ref.node
	if numbers := l.numbers[ref.name]; numbers != nil {
		return numbers
	}
	if ref.name != "" {
		digits, aboutCalls := strings.CutPrefix(ref.name, "R")
		if node.Op != GroupSet || !aboutCalls || strings.Trim(digits, decimalDigits) != "" {
			return nil
		}
		node.Op = InCall
		node.Group = int32((&parser{text: digits}).number())
		if node.Group <= 0 {
			return []int32{AnyGroup}
		}
	}
	if l.groups[node.Group] == nil && (node.Op != Call || node.Group != 0) {
		return nil
	}
	return []int32{node.Group}
}

// link makes a node be about some groups. Of several with one name, a call is to the first, a
// back-reference is to the first that has matched, and a condition holds for any.
func (l *linker) link(node *Node, numbers []int32) {
	node.Group = numbers[0]
	if groups := l.groups[node.Group]; len(groups) == 1 || len(groups) > 1 && node.Op == Call {
		node.Target = groups[0]
	}
	if len(numbers) == 1 || node.Op == Call {
		return
	}
	first, others := *node, *node
	l.link(&others, numbers[1:])
	if node.Op == Backref {
		*node = *parent(If, &Node{Op: GroupSet, Group: first.Group}, &first, &others)
	} else {
		*node = *parent(Alternate, &first, &others)
	}
}
