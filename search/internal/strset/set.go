// Package strset finds any of a set of strings, with or without regard to case.
//
// It is the Aho-Corasick automaton, which is KMP for a set: the state is the
// longest prefix of any string that the text ends with, and where KMP falls
// back to a border, it follows a fail link. For a few strings, a vector scan
// skips ahead whenever there is no partial match.
package strset

import (
	"github.com/sgrep/sgrep/search/internal/charset"
	"github.com/sgrep/sgrep/search/internal/skip"
	"github.com/sgrep/sgrep/search/internal/table"
)

// maxTableSize is the number of entries in the table, 16 MiB of them. Nodes too
// deep to get a row are seldom visited, and follow their fail links.
const maxTableSize = 4 << 20

// maxStops is the share of positions at which a scan may be expected to stop,
// and still have a chance against a sweep with the table.
const maxStops = 0.03

// A Set is a set of strings that are not empty. It is immutable.
type Set struct {
	trie

	// An entry of the table is the row of a node that ends no string, or
	// else table.Stop with the node's number.
	table table.Table
	width int32 // of a row
	rows  int32 // the number of nodes that have one

	enc     charset.Encoding // by which nodes count characters
	longest int
	scan    *skip.Scan   // nil for many strings
	shapes  []skip.Shape // that scan looks for
}

// New returns the set of the given strings.
func New(list []string, enc charset.Encoding, fold charset.Fold) *Set {
	if fold == charset.NoFold {
		enc = charset.Bytes
	}
	size := 1
	for _, text := range list {
		size += len(text)
	}
	s := &Set{trie: trie{nodes: make([]node, 1, size), edges: make([]edge, 1, size)}, enc: enc}
	for _, text := range list {
		s.insert(text, enc, fold)
	}
	s.sortByDepth()
	s.classify(fold)
	s.link()
	if shapes := prefixShapes(list, enc, fold); len(shapes) <= skip.MaxShapes {
		if scan, stops := skip.ForShapes(shapes); stops < maxStops {
			s.scan = &scan
			s.shapes = shapes
		}
	}
	return s
}

// Longest returns the length of the longest occurrence, in bytes.
func (s *Set) Longest() int { return s.longest }

// Describe returns the shapes that the set skips to and what its scan looks at, or
// nothing if it does not skip.
func (s *Set) Describe() (shapes []string, scan string) {
	if len(s.shapes) == 0 {
		return nil, ""
	}
	return skip.Spell(s.shapes), s.scan.String()
}

// Skips reports whether [Set.Find] has a vector scan.
func (s *Set) Skips() bool { return s.scan != nil }

// Automaton returns the set's table for sweeping.
func (s *Set) Automaton(bounds *Bounds) table.Automaton { return automaton{s, bounds.Unlimited()} }

type automaton struct {
	set       *Set
	unbounded bool
}

func (a automaton) Start() (*table.Table, uint32) { return &a.set.table, 0 }

func (a automaton) Accepts(entry uint32) bool {
	return a.unbounded && a.set.nodes[a.set.node(entry)].output != 0
}

// classify gives a column to each byte of the strings, and one to all others.
func (s *Set) classify(fold charset.Fold) {
	var used [256]bool
	for _, e := range s.edges[1:] {
		used[e.label] = true
	}
	others := -1
	for c := range used {
		switch {
		case fold != charset.NoFold && c >= 'a' && c <= 'z':
			s.table.Class[c] = s.table.Class[c-'a'+'A']
		case !used[c] && others >= 0:
			s.table.Class[c] = uint8(others)
		default:
			if !used[c] {
				others = int(s.width)
			}
			s.table.Class[c] = uint8(s.width)
			s.width++
		}
	}
}

// link works out the fail links and the table. A node's row is its fail node's,
// but for its own edges.
func (s *Set) link() {
	s.rows = int32(min(len(s.nodes), maxTableSize/int(s.width)))
	s.table.Next = make([]uint32, s.rows*s.width)
	for i := range int32(len(s.nodes)) {
		n := &s.nodes[i]
		s.longest = max(s.longest, int(n.depth))
		if i < s.rows {
			copy(s.row(i), s.row(n.fail))
		}
		for e := n.edges; e != 0; e = s.edges[e].sibling {
			label, to := s.edges[e].label, s.edges[e].to
			child := &s.nodes[to]
			if i > 0 {
				child.fail = s.step(n.fail, label)
			}
			child.output = s.nodes[child.fail].output
			if child.chars > 0 {
				child.output = to
			}
			if i < s.rows {
				s.row(i)[s.table.Class[label]] = s.entry(to)
			}
		}
	}
}

func (s *Set) row(n int32) []uint32 { return s.table.Next[n*s.width:][:s.width] }

func (s *Set) entry(n int32) uint32 {
	if n < s.rows && s.nodes[n].output == 0 {
		return uint32(n * s.width)
	}
	return table.Stop | uint32(n)
}

func (s *Set) node(entry uint32) int32 {
	if entry < table.Stop {
		return int32(entry) / s.width
	}
	return int32(entry &^ table.Stop)
}

// step returns the node that follows n on the byte c.
func (s *Set) step(n int32, c byte) int32 {
	for ; n >= s.rows; n = s.nodes[n].fail {
		if child := s.child(n, c); child != 0 {
			return child
		}
	}
	return s.node(s.table.Next[n*s.width+int32(s.table.Class[c])])
}

// prefixShapes returns shapes for how the strings start. It stops early once there
// are more than [skip.MaxShapes].
func prefixShapes(list []string, enc charset.Encoding, fold charset.Fold) (all []skip.Shape) {
	for _, text := range list {
		// A character whose cases differ in length doubles the shapes.
		shapes := []skip.Shape{nil}
		for r := range enc.Chars(text) {
			char := skip.CharShapes(fold.Set(r), enc)
			if len(shapes)*len(char) > max(4, skip.Buckets/len(list)) || len(shapes[0]) >= skip.MaxReach/2 {
				break
			}
			shapes = skip.Product(shapes, char)
		}
		all = append(all, shapes...)
		if len(all) > skip.MaxShapes {
			break
		}
	}
	return all
}
