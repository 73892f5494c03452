package follow

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/sgrep/sgrep/internal/input/decode/unpack"
)

// A copyFinder tells which of the files that turn up hold text of a followed name. A rotation
// may copy a log, compress it, and do both again before the follower has looked. Each line must
// still be read once.
//
// A plain file counts as a copy only if it is also named like one, since two logs may well
// start with the same lines. All its methods are called under the follower's lock.
type copyFinder struct {
	follower *Follower
	history  history
	listings map[string]listing // by directory, for one check
	waiting  bool               // whether a file that is being written could not be told yet

	// Directories are listed at each rotation, and otherwise when that is due, so that a large
	// one takes little of a core.
	due      bool
	nextList time.Time
}

// beginCheck is called before the names are checked.
func (c *copyFinder) beginCheck() {
	c.listings = make(map[string]listing)
	c.waiting = false
	c.due = time.Now().After(c.nextList)
	if c.due {
		c.nextList = time.Now()
	}
	c.history.forgetOld()
}

// noteClosed remembers a file that has been read to its end.
func (c *copyFinder) noteClosed(file *followedFile) {
	if info, err := file.Stat(); err == nil && file.lastOwner != nil {
		c.history.addKnown(info, readAt(file, 0, sampleSize), false)
		c.history.addFormer(&formerContent{cursor: file.cursor, owner: file.lastOwner, closed: new(versionOf(info))})
	}
}

// A verdict is what a file that has turned up is.
type verdict uint8

const (
	newText   verdict = iota
	undecided         // it is empty, or may be a copy in the making
	searched          // it has no text but what has been read or will be, in another file
	pending           // the same, but that file may still be overwritten before it has been read
	adopted           // it has been given to the tail whose text it holds
)

// admits reports whether a listed file that is not held has text of its own.
func (c *copyFinder) admits(path string, info fs.FileInfo) bool {
	if known := c.history.lookUp(info); known != nil && known.searched {
		return false
	}
	s, err := openSample(path)
	if err != nil {
		return true // whoever opens it next reports that
	}
	if unpack.Compressed(s.head) {
		c.history.forgetUnsearched(s.info) // or it would count as a copy of itself
	}
	var owners []*tail
	clearly := false
	for _, o := range originsOf(filepath.Base(path)) {
		for _, t := range c.follower.tails {
			if filepath.Base(t.realPath) == o.name {
				owners = append(owners, t)
				clearly = clearly || o.clear
			}
		}
	}
	v := newText
	if len(s.head) > 0 || len(owners) > 0 || compressionEnding(path) != "" {
		v = c.classify(s, owners)
	}
	c.settle(s, v)
	// A log of its own that starts as another does is not held back for long.
	stale := time.Since(s.info.ModTime()) > rotatedFileTimeout
	return v == newText || v == undecided && stale && (!clearly || s.compressed)
}

// settle closes a sample that nobody has taken, and notes the verdict.
func (c *copyFinder) settle(s *sample, v verdict) {
	if v != adopted {
		s.Close()
	}
	switch {
	case v == searched, v == adopted && s.compressed:
		c.history.addKnown(s.info, s.head, true)
	case v == undecided && time.Since(s.info.ModTime()) < rotatedFileTimeout:
		c.waiting = true
	}
}

// classify compares a sample with the texts of the given tails, or if it is compressed, with all.
func (c *copyFinder) classify(s *sample, owners []*tail) verdict {
	if c.follower.Decoding.Decompress && len(s.head) > 0 {
		s.unpackHead()
	}
	if s.unfinished || !s.compressed && len(s.head) == 0 {
		return undecided
	}
	held := c.compareWithHeld(s, owners)
	if held == undecided {
		return undecided
	}
	if c.follower.find(s.info) != nil { // a truncation has just come to light, and this is its copy
		return searched
	}
	for _, former := range c.history.former {
		if (s.compressed || slices.Contains(owners, former.owner)) && !former.owner.gone && s.startsLike(former.head) {
			if v := c.resume(s, former); v != newText {
				return v
			}
		}
	}
	if held == newText && s.compressed && c.history.hasText(s.head) {
		return searched
	}
	return held
}

// compareWithHeld returns newText if no held file has the sample's text. One that had it until
// it was truncated or overwritten is then among the former contents. Each file is compared
// first and checked afterwards: in the other order, a change between the two would go unseen.
func (c *copyFinder) compareWithHeld(s *sample, owners []*tail) verdict {
	v := newText
	for _, file := range slices.Clone(c.follower.files) {
		related := slices.Contains(owners, cmp.Or(file.owner, file.lastOwner))
		switch {
		case !s.compressed && related && s.isStartOf(file):
			return undecided
		case s.compressed && file.startsWith(s.head):
			v = searched
			if file.changed() {
				v = pending
			}
		case s.compressed && file.owner != nil && s.startsLike(file.head) && !file.startsWith(file.head):
			c.follower.restart(file) // it is being overwritten, and that has not reached its cursor yet
		}
		if related {
			c.follower.checkIntact(file)
		}
	}
	return v
}

// resume has the owner of a former content go on in the sample, if that is a copy of it.
func (c *copyFinder) resume(s *sample, former *formerContent) verdict {
	if s.compressed && former.closed != nil {
		return newText // the history knows its text
	}
	if v := c.makePlain(s); v != newText {
		return v
	}
	position, isCopy := s.inherit(former.cursor)
	if !isCopy {
		return newText
	}
	c.history.removeFormer(former)
	file := c.follower.hold(s.File, s.info)
	file.cursor = position
	former.owner.resumeIn(file, former)
	return adopted
}

// makePlain returns newText if the sample's text can now be read in place.
func (c *copyFinder) makePlain(s *sample) verdict {
	if !s.compressed {
		return newText
	}
	name := s.Name()
	switch err := s.unpack(); {
	case errors.Is(err, unpack.ErrCutShort):
		return undecided
	case err != nil:
		c.follower.trouble(name, err)
		return searched
	}
	return newText
}

// besides looks at the files that lie beside a tail's, and are named like rotated forms of
// it. If it has just been rotated, it returns those with text that it has never held. Any
// others are not its own.
func (c *copyFinder) besides(t *tail, first, rotated bool) (missed []*followedFile) {
	dir := filepath.Dir(t.realPath)
	if c.listings[dir] == nil || rotated {
		start := time.Now()
		c.listings[dir] = listRotated(dir, first || rotated)
		c.nextList = c.nextList.Add(pollFactor / 10 * time.Since(start))
	}
	for _, r := range c.listings[dir][filepath.Base(t.realPath)] {
		s := c.openUnknown(r.path)
		if s == nil {
			continue
		}
		v := newText
		if !first {
			v = c.classify(s, []*tail{t})
		}
		if v == newText && rotated && r.clear {
			v = c.makePlain(s)
			if v == newText {
				v = adopted
				file := c.follower.hold(s.File, s.info)
				file.truncated = true // it may be a copy of a file with a hole
				missed = append(missed, file)
			}
		}
		if v == newText && (first || t.isUnrotated()) { // or else it may come from a rotation since then
			c.history.addKnown(s.info, s.head, false)
		}
		c.settle(s, v)
	}
	return missed
}

// openUnknown returns nil for a file that is held or known, or cannot be opened.
func (c *copyFinder) openUnknown(path string) *sample {
	info, err := os.Stat(path)
	if err != nil || c.history.lookUp(info) != nil || c.follower.find(info) != nil {
		return nil
	}
	s, err := openSample(path)
	if err != nil {
		return nil
	}
	if c.follower.find(s.info) != nil || c.history.grown(s) {
		s.Close()
		return nil
	}
	return s
}
