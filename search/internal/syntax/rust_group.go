package syntax

import (
	"slices"
	"unicode"
)

// group consumes whatever starts with a parenthesis. It returns nil for (?i) and its like, whose
// flags hold to the end of the enclosing group.
func (p *rustParser) group() *Node {
	start := p.pos
	outer := p.rustFlags
	p.token("(")
	switch {
	case slices.ContainsFunc([]string{"?=", "?!", "?<=", "?<!"}, p.eat):
		return p.failSince(start, "look-around, including look-ahead and look-behind, is not supported")
	case p.eat("?P<"), p.eat("?<"):
		p.groupName()
	case p.at("?)"):
		return p.failHere(missingExpression)
	case p.eat("?"):
		p.switchFlags()
		if p.eat(")") {
			return nil
		}
		p.eat(":")
		return p.inside(start, outer)
	}
	p.groups++
	group := p.groups
	node := parent(Capture, p.inside(start, outer))
	node.Group = int32(group)
	return node
}

// inside consumes the rest of a group that opens at start, and brings back the flags from outside it.
func (p *rustParser) inside(start int, outer rustFlags) *Node {
	if p.depth == MaxDepth {
		return p.failSpan(start, start+1, nestedTooDeeply())
	}
	p.depth++
	node := p.alternation()
	p.depth--
	if !p.eat(")") {
		return p.failSpan(start, start+1, "unclosed group")
	}
	p.setFlags(outer)
	return node
}

// groupName consumes the name of the next group, and the > after it.
func (p *rustParser) groupName() {
	start := p.pos
	for p.more() && !p.at(">") {
		r := p.peek()
		starts := r == '_' || unicode.In(r, unicode.L, unicode.Nl, unicode.Other_Alphabetic)
		continues := r == '.' || r == '[' || r == ']' || unicode.IsNumber(r)
		if !starts && (!continues || p.pos == start) {
			p.failHere("invalid capture group character")
			return
		}
		p.char()
	}
	name := p.text[start:p.pos]
	earlier, taken := p.list.names[name]
	switch {
	case !p.more():
		p.failHere("unclosed capture group name")
	case name == "":
		p.failSince(start, "empty capture group name")
	case taken:
		p.failAgain(start, earlier, "duplicate capture group name")
	}
	if p.list.names == nil {
		p.list.names = make(map[string]location)
	}
	p.list.names[name] = location{p.index, start}
	p.tree.Named = append(p.tree.Named, NamedGroup{name, p.groups + 1, p.index})
	p.eat(">")
}

// A location is an offset in one pattern of a list.
type location struct{ index, offset int }

// failAgain is failSince for text that repeats what is at an earlier place.
func (p *rustParser) failAgain(start int, earlier location, cause string) {
	first := p.err == nil
	p.failSince(start, cause)
	if first && earlier.index == p.index {
		p.err.Earlier.Offset = earlier.offset
		p.err.Earlier.Length = p.err.Length
	}
}

// switchFlags consumes the letters of flags, up to a : or a ).
func (p *rustParser) switchFlags() {
	flags, on := p.rustFlags, true
	seen := make(map[rune]int)
	for p.more() && !p.at(":") && !p.at(")") {
		start := p.pos
		letter := p.char()
		earlier, repeated := seen[letter]
		seen[letter] = start
		switch flag := flags.named(letter); {
		case letter == '-' && repeated:
			p.failAgain(start, location{p.index, earlier}, "flag negation operator repeated")
		case letter == '-':
			on = false
		case flag == nil:
			p.failSince(start, "unrecognized flag")
		case repeated:
			p.failAgain(start, location{p.index, earlier}, "duplicate flag")
		default:
			*flag = on
		}
	}
	switch {
	case !p.more():
		p.failHere("expected flag but got end of regex")
	case p.text[p.pos-1] == '-':
		p.failSince(p.pos-1, "dangling flag negation operator")
	}
	p.setFlags(flags)
}

// named returns the flag that a letter stands for, or nil.
func (f *rustFlags) named(letter rune) *bool {
	switch letter {
	case 'i':
		return &f.ignoreCase
	case 'm':
		return &f.multiline
	case 's':
		return &f.dotAll
	case 'U':
		return &f.ungreedy
	case 'u':
		return &f.unicode
	case 'x':
		return &f.freeSpacing
	case 'R':
		return &f.crlf
	}
	return nil
}
