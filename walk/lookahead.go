package walk

import (
	"slices"

	"github.com/sgrep/sgrep/walk/internal/entries"
)

const (
	// maxSizeAhead is the memory that directories may take before the walker comes to them. Those
	// that are being read may each take what is left of it. So none of them has memory that must be freed.
	maxSizeAhead = entries.MaxInHeap

	// directorySize is about what a directory takes besides its entries.
	directorySize = 1 << 10

	stringSize = 16
)

// A lookahead chooses the directories that are read before the walker comes to them: always the
// first in the order of the walk that is known and that nobody has claimed. The pool's lock guards it.
type lookahead struct {
	maxOpen int

	// dirs has the directories that are open or being read ahead of the walker, and those that it is
	// inside of and that have unclaimed subdirectories. They are in the reverse order of the walk, each
	// in the place of its unclaimed subdirectories.
	dirs []*directory

	open int // how many of those ahead are open, or being read
	size int // the bytes that they take
}

// claims is what the lookahead knows of a directory.
type claims struct {
	stage     stage
	size      int
	claimed   []*directory // the subdirectories that the walker comes to next
	unclaimed []string     // and those after them
}

// A stage tells who has a directory.
type stage uint8

const (
	withWalker stage = iota
	beingRead
	ready
	tooLarge // to be read ahead
)

// A claim is the right to read a directory.
type claim struct {
	dir     *directory
	parent  *sharedDir // which the reader releases
	maxSize int
}

// offer lets others claim the subdirectories of the directory that the walker is in.
func (l *lookahead) offer(d *directory) {
	if len(d.lookahead.unclaimed) > 0 && l.indexOf(d) < 0 {
		l.dirs = append(l.dirs, d)
	}
}

// withdraw undoes offer.
func (l *lookahead) withdraw(d *directory) {
	if i := l.indexOf(d); i >= 0 {
		l.dirs = slices.Delete(l.dirs, i, i+1)
	}
}

func (l *lookahead) indexOf(d *directory) int {
	for i, other := range slices.Backward(l.dirs) {
		if other == d {
			return i
		}
	}
	return -1
}

// find returns the index of the parent of the next directory to read, or -1 if there is none or no room.
// If too many are open, it also returns one that is needed later and can be closed. Otherwise the
// directories after a large subtree could keep all descriptors until the walker is through with it.
func (l *lookahead) find() (parent int, toClose *directory) {
	if l.size >= maxSizeAhead {
		return -1, nil
	}
	for i, d := range slices.Backward(l.dirs) {
		if d.lookahead.stage == beingRead || len(d.lookahead.unclaimed) == 0 {
			continue
		}
		if l.open < l.maxOpen {
			return i, nil
		}
		for _, later := range l.dirs[:i] {
			if later.lookahead.stage == ready {
				return i, later
			}
		}
		break
	}
	return -1, nil
}

func (l *lookahead) hasWork() bool {
	parent, _ := l.find()
	return parent >= 0
}

// claim takes the next directory to read, if there is one.
func (l *lookahead) claim() (_ claim, ok bool) {
	i, toClose := l.find()
	if i < 0 {
		return claim{}, false
	}
	parent := l.dirs[i]
	d := parent.child(parent.lookahead.unclaimed[0])
	d.lookahead.stage = beingRead
	parent.lookahead.claimed = append(parent.lookahead.claimed, d)
	parent.lookahead.unclaimed = parent.lookahead.unclaimed[1:]
	l.dirs = slices.Insert(l.dirs, i+1, d)
	l.open++
	l.tidy(parent)
	if toClose != nil {
		toClose.close()
		l.forgetClosed(toClose)
	}
	return claim{dir: d, parent: parent.open.retain(), maxSize: maxSizeAhead - l.size}, true
}

// finish takes back a claim.
func (l *lookahead) finish(d *directory, fits bool) {
	d.lookahead.stage = ready
	if !fits {
		d.lookahead.stage = tooLarge
	}
	d.lookahead.size = directorySize + d.size + stringSize*cap(d.lookahead.unclaimed)
	l.size += d.lookahead.size
	if d.open == nil {
		l.forgetClosed(d)
	}
}

func (l *lookahead) forgetClosed(d *directory) {
	l.withdraw(d)
	l.open--
}

// next removes the subdirectory that the walker has come to from its parent's, and returns it if
// that has been claimed.
func (l *lookahead) next(parent *directory, name string) *directory {
	switch c := &parent.lookahead; {
	case len(c.claimed) > 0 && c.claimed[0].name == name:
		d := c.claimed[0]
		c.claimed = slices.Delete(c.claimed, 0, 1)
		return d
	case len(c.unclaimed) > 0 && c.unclaimed[0] == name:
		c.unclaimed = c.unclaimed[1:]
		l.tidy(parent)
	}
	return nil
}

// handOver gives the walker a directory that is no longer being read, and reports whether it has its entries.
func (l *lookahead) handOver(d *directory) (isRead bool) {
	isRead = d.lookahead.stage == ready
	d.lookahead.stage = withWalker
	l.size -= d.lookahead.size
	if d.open != nil {
		l.open--
		l.tidy(d)
	}
	return isRead
}

// tidy forgets a directory of the walker's in which nothing can be claimed.
func (l *lookahead) tidy(d *directory) {
	if d.lookahead.stage == withWalker && len(d.lookahead.unclaimed) == 0 {
		l.withdraw(d)
	}
}

// closeAll is for when the walk has ended, perhaps early.
func (l *lookahead) closeAll() {
	for _, d := range l.dirs {
		d.close()
	}
}
