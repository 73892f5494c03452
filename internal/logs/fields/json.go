package fields

import (
	"math/bits"
	"strconv"
)

// MaxDepth is how deep JSON may be nested. A line that goes deeper has no fields.
const MaxDepth = 256

// A jsonParser checks the syntax of a whole line, and picks out values on the way.
type jsonParser struct {
	reader *Reader
	text   []byte
	depth  int
}

// A place is where a parser is, as far as the paths go: some of them start with the names of
// the fields around it, which take so many of their bytes.
type place struct {
	paths  pathSet
	offset int
}

// broken is returned in place of an index.
const broken = -1

func (r *Reader) readJSON(text []byte) (ok bool) {
	p := jsonParser{reader: r, text: text}
	end := p.object(0, place{paths: r.all})
	return end != broken && skipSpace(text, end) == len(text)
}

func skipSpace(text []byte, i int) int {
	for i < len(text) && text[i] <= ' ' && (text[i] == ' ' || text[i] == '\t' || text[i] == '\r' || text[i] == '\n') {
		i++
	}
	return i
}

// at skips white space, and returns the byte there, or NUL at the end.
func (p *jsonParser) at(i int) (_ int, c byte) {
	i = skipSpace(p.text, i)
	if i < len(p.text) {
		c = p.text[i]
	}
	return i, c
}

// object takes the index of a brace, and returns the one after its partner.
func (p *jsonParser) object(i int, around place) int {
	i, c := p.at(i + 1)
	if c == '}' {
		return i + 1
	}
	for c == '"' {
		end, escaped, ok := scanString(p.text, i+1)
		if !ok {
			return broken
		}
		name := p.text[i+1 : end]
		if escaped && around.paths != 0 {
			name = appendUnescaped(nil, name)
		}
		i, c = p.at(end + 1)
		if c != ':' {
			return broken
		}
		i, c = p.at(i + 1)
		if c == '"' && !p.reader.mayName(name) { // most fields are strings that no path names
			end, _, ok = scanString(p.text, i+1)
			i = end + 1
		} else {
			i = p.member(i, name, around)
		}
		if !ok || i == broken {
			return broken
		}
		i, c = p.at(i)
		if c == '}' {
			return i + 1
		}
		if c != ',' {
			return broken
		}
		i, c = p.at(i + 1)
	}
	return broken
}

// array names the elements by their numbers, from 0.
func (p *jsonParser) array(i int, around place) int {
	if next, c := p.at(i + 1); c == ']' {
		return next + 1
	}
	var buffer [20]byte
	for n, c := int64(0), byte(','); c == ','; n++ {
		var name []byte
		if around.paths != 0 {
			name = strconv.AppendInt(buffer[:0], n, 10)
		}
		i = p.member(i+1, name, around)
		if i == broken {
			return broken
		}
		i, c = p.at(i)
		if c == ']' {
			return i + 1
		}
	}
	return broken
}

// member parses the value of a field, and returns the index after it.
func (p *jsonParser) member(i int, name []byte, around place) (end int) {
	var wanted pathSet
	inside := place{offset: around.offset + len(name) + 1}
	for rest := around.paths; rest != 0; rest &= rest - 1 {
		path := p.reader.paths[bits.TrailingZeros64(uint64(rest))][around.offset:]
		switch {
		case len(path) < len(name) || len(path) > len(name) && path[len(name)] != '.' || path[:len(name)] != string(name):
		case len(path) == len(name):
			wanted |= rest & -rest
		default:
			inside.paths |= rest & -rest
		}
	}

	i, c := p.at(i)
	kind, escaped, quotes := Bare, false, 0
	switch c {
	case '"':
		var ok bool
		end, escaped, ok = scanString(p.text, i+1)
		if !ok {
			return broken
		}
		end++
		kind = String
		quotes = 1
	case '{', '[':
		end = p.nested(i, inside)
		kind = Nested
	default:
		end = scanLiteral(p.text, i)
	}
	for ; wanted != 0 && end != broken; wanted &= wanted - 1 {
		p.reader.values[bits.TrailingZeros64(uint64(wanted))] = Value{Kind: kind, raw: p.text[i+quotes : end-quotes], escaped: escaped}
	}
	return end
}

func (p *jsonParser) nested(i int, inside place) (end int) {
	if p.depth == MaxDepth-1 {
		return broken
	}
	p.depth++
	if p.text[i] == '{' {
		end = p.object(i, inside)
	} else {
		end = p.array(i, inside)
	}
	p.depth--
	return end
}
