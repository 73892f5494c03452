package fields

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/budget"
	"github.com/sgrep/sgrep/internal/logs/ascii"
)

const (
	// MaxPaths is how many fields one option may name.
	MaxPaths = 64

	// MaxLine is the longest line whose fields are read.
	MaxLine = budget.FieldsLine
)

var (
	// ErrTooLong is the error for a line of more than MaxLine.
	ErrTooLong = fmt.Errorf("the line is too long to read its fields: the limit is %d MiB", MaxLine>>20)

	errTooMany = fmt.Errorf("it takes at most %d fields", MaxPaths)
)

// CheckPaths returns what is wrong with a list of paths.
func CheckPaths(paths []string) error {
	if slices.Contains(paths, "") {
		return errors.New("the name of a field is empty")
	}
	if len(paths) > MaxPaths {
		return errTooMany
	}
	return nil
}

// Paths are the fields that a search wants. In a path, dots join the names of nested fields, or are
// part of a name. All threads share them, once all have been added.
type Paths struct {
	Listing Listing // for which no paths may be added

	// Tag, if set, gives each listed field its tag. In JSON, it is called once for each name, and not for each line.
	Tag func(path []byte) Tag

	root  node
	paths []string // by slot
}

// A Slot is the number of a path.
type Slot int

const noSlot Slot = -1

// A node stands for the start of some paths, up to a dot or the end. For a.b.c, the root has the children
// a, a.b and a.b.c, and the node of a has b and b.c.
type node struct {
	slot     Slot
	children []child
	initials [256]bool   // the first bytes of their names
	buckets  [16][]child // the children, by bucketOf their names
}

type child struct {
	name string
	node *node
}

// unwanted is the node for the fields that no path leads into.
var unwanted = node{slot: noSlot}

// Add returns the slot of a path.
func (p *Paths) Add(path string) Slot {
	p.root.slot = noSlot
	names := strings.Split(path, ".")
	around := []*node{&p.root}
	for end, name := range names {
		next := around[end].find([]byte(name))
		if next == &unwanted {
			next = &node{slot: noSlot}
			for start, n := range around {
				n.add(strings.Join(names[start:end+1], "."), next)
			}
		}
		around = append(around, next)
	}
	last := around[len(names)]
	if last.slot == noSlot {
		last.slot = Slot(len(p.paths))
		p.paths = append(p.paths, path)
	}
	return last.slot
}

// Wants reports whether a path is or starts with a name.
func (p *Paths) Wants(name []byte) bool { return p.root.find(name) != &unwanted }

// Len returns the number of slots.
func (p *Paths) Len() int { return len(p.paths) }

// Path returns that of a slot.
func (p *Paths) Path(slot Slot) string { return p.paths[slot] }

func (n *node) add(name string, to *node) {
	n.children = append(n.children, child{name, to})
	bucket := &n.buckets[bucketOf([]byte(name))]
	*bucket = append(*bucket, child{name, to})
	n.initials[(name + `"`)[0]] = true // an empty name starts with its closing quote
	n.initials['\\'] = true            // an escape may stand for any byte
}

func bucketOf(name []byte) int { return (len(name) + int(ascii.At(name, 0))) & 15 }

func (n *node) find(name []byte) *node {
	for _, c := range n.buckets[bucketOf(name)] {
		if c.name == string(name) {
			return c.node
		}
	}
	return &unwanted
}
