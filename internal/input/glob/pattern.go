package glob

import (
	"strings"
	"unicode/utf8"
)

const special = `*?[]\`

// A Pattern is one for [Match] that is tried on many names. Most are told apart by their plain ends.
type Pattern struct {
	text           string
	prefix, suffix string
	onlyEnds       bool // whether one * is all that lies between those
}

// Compile prepares a pattern.
func Compile(pattern string) Pattern {
	p := Pattern{text: pattern}
	if utf8.ValidString(pattern) { // or else its bytes may be parts of a name's characters
		p.prefix = pattern[:strings.IndexAny(pattern+"*", special)]
		p.suffix = pattern[strings.LastIndexAny(pattern, special)+1:]
		p.onlyEnds = pattern == p.prefix+"*"+p.suffix
	}
	return p
}

// Match reports whether the pattern matches all of name.
func (p *Pattern) Match(name string) bool {
	switch {
	case !strings.HasPrefix(name, p.prefix) || !strings.HasSuffix(name, p.suffix):
		return false
	case p.onlyEnds:
		return len(name) >= len(p.prefix)+len(p.suffix)
	}
	return Match(p.text, name)
}

// A pairSet has a bit for each two neighbouring bytes of a name, where a NUL stands before its start
// and after its end. Many pairs share a bit. A name that lacks one of a pattern's bits cannot match.
type pairSet uint64

func pair(first, second byte) pairSet { return 1 << ((first*11 + second) % 64) }

func pairsOf(name string) (pairs pairSet) {
	var before byte
	for i := range len(name) {
		pairs |= pair(before, name[i])
		before = name[i]
	}
	return pairs | pair(before, 0)
}

// requiredPairs returns those of the plain parts of a pattern whose brackets are all closed.
func requiredPairs(pattern string) (pairs pairSet) {
	var before byte
	known := true // whether the byte before is
	for pattern != "" {
		switch pattern[0] {
		case '*', '?':
			pattern = pattern[1:]
			known = false
		case '[':
			pattern, _, _ = matchBracket(pattern[1:], 0)
			known = false
		default:
			var c byte
			c, pattern = cutQuotedByte(pattern)
			if known {
				pairs |= pair(before, c)
			}
			before = c
			known = true
		}
	}
	if known {
		pairs |= pair(before, 0)
	}
	return pairs
}
