package bucket

import (
	"context"
	"errors"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/input/filefilter"
	"github.com/sgrep/sgrep/internal/input/s3"
)

// maxKey is the length of the longest key in S3.
const maxKey = 1024

var errUnordered = errors.New("the store does not list its keys in order")

// A scan lists all keys below a prefix at once, so a page may have a thousand directories. If a page ends in a
// directory that is not wanted, the scan lists the names beside that, up to the next directory that is.
type scan struct {
	bucket   *s3.Bucket
	byAmazon bool    // whether the store is known to start a listing rightly at any key
	position string  // the last key that has been seen, or directory that has been passed over
	levels   []level // the directories that have the position, up to the first that is not wanted

	// Of the directories whose paths the position starts like, the ones of which it is known whether they exist, and the
	// ones that are listed apart.
	known, apart []string
}

// A level is a directory.
type level struct {
	prefix string
	scope  *filefilter.Scope // nil if it is not wanted

	// overtakes tells that keys have been listed before it that start with its name. If a listing starts within such a
	// directory, MinIO counts those keys against the size of the page, and says that nothing comes after that page.
	// A proxy may hide that a store is MinIO, so it is set for all but Amazon's.
	overtakes bool
}

// A kept is an object that the filter keeps, or keeps if it is an archive.
type kept struct {
	s3.Object
	decision filefilter.Decision
}

// A stretch is what one page has added.
type stretch struct {
	objects []kept
	first   string // the first key on the page, whether it is kept or not
	last    bool
}

// stretches yields nothing after an error.
func (s *scan) stretches(ctx context.Context, firstPage int) iter.Seq2[stretch, error] {
	return func(yield func(stretch, error) bool) {
		for q := (s3.Query{Prefix: s.levels[0].prefix, PageSize: firstPage}); ; {
			for page, err := range s.bucket.List(ctx, q) {
				keys := keysOf(page)
				if err == nil && !s.goesOnWith(keys, page.Last) {
					err = errUnordered
				}
				if err != nil {
					yield(stretch{}, err)
					return
				}
				s.byAmazon = page.ByAmazon
				added, complete := s.take(keys, q, page.Prefixes)
				added.last = complete && page.Last && q.Prefix == s.levels[0].prefix
				if !yield(added, nil) || added.last {
					return
				}
				if next, changes := s.nextQuery(q, !complete || page.Last); changes {
					q = next
					break
				}
			}
		}
	}
}

// keysOf returns the objects of a page, with one that is empty for each of its directories.
func keysOf(page s3.Page) []s3.Object {
	keys := page.Objects
	for _, prefix := range page.Prefixes {
		keys = append(keys, s3.Object{Key: prefix})
	}
	if len(page.Prefixes) > 0 {
		slices.SortFunc(keys, func(a, b s3.Object) int { return strings.Compare(a.Key, b.Key) })
	}
	return keys
}

// goesOnWith reports whether the keys of a page are in order, and after the position. It allows for a store that lists
// in the order of a walk, and for one that names the present directory again. Nothing rests on the order within the last page.
func (s *scan) goesOnWith(keys []s3.Object, lastPage bool) bool {
	before := s.position
	for _, o := range keys {
		if o.Key <= before && compareInWalk(o.Key, before) <= 0 && !s.isIn(o.Key) {
			return false
		}
		if !lastPage {
			before = o.Key
		}
	}
	return true
}

func (s *scan) isIn(dir string) bool {
	return strings.HasSuffix(dir, "/") && strings.HasPrefix(s.position, dir)
}

// take goes through the keys of a page, and reports whether it has come to their end. Among names that are listed
// with a delimiter, it stops at a directory that is wanted, and where stores differ on what comes next.
func (s *scan) take(keys []s3.Object, q s3.Query, dirs []string) (added stretch, complete bool) {
	if len(keys) > 0 {
		added.first = keys[0].Key
	}
	for _, o := range keys {
		if q.Delimited && s.isIn(o.Key) {
			continue
		}
		if q.Delimited && isOvertaken(q.Prefix, o.Key, dirs) {
			return added, false
		}
		in := s.enter(o.Key)
		if q.Delimited && in.prefix != q.Prefix && (in.scope != nil || in.overtakes) {
			s.levels = s.levels[:len(s.levels)-1] // the position is not in it yet
			return added, false
		}
		s.moveTo(o.Key)
		name := o.Key[len(in.prefix):]
		if in.scope == nil || name == "" && o.Size == 0 { // such a key only marks a directory
			continue
		}
		if d, keep := in.scope.File(name, o.Size); keep {
			added.objects = append(added.objects, kept{o, d})
		}
	}
	return added, true
}

func isOvertaken(parent, key string, dirs []string) bool {
	for dir := range overtakers(parent, key) {
		if slices.Contains(dirs, dir) {
			return true
		}
	}
	return false
}

func (s *scan) deepest() level { return s.levels[len(s.levels)-1] }

// enter makes the levels those of a key, and returns the deepest.
func (s *scan) enter(key string) level {
	for !strings.HasPrefix(key, s.deepest().prefix) {
		s.known = append(s.known, s.deepest().prefix)
		s.levels = s.levels[:len(s.levels)-1]
	}
	for in := s.deepest(); in.scope != nil; in = s.deepest() {
		name, _, isDir := strings.Cut(key[len(in.prefix):], "/")
		if !isDir {
			break
		}
		inner := level{prefix: in.prefix + name + "/"}
		inner.overtakes = !s.byAmazon && startsLike(s.position, inner.prefix) && len(s.position) >= len(inner.prefix)
		if !slices.Contains(s.apart, inner.prefix) {
			inner.scope = in.scope.Enter(name)
		}
		s.levels = append(s.levels, inner)
	}
	return s.deepest()
}

func (s *scan) moveTo(key string) {
	isBehind := func(dir string) bool { return !startsLike(key, dir) }
	s.position = key
	s.known = slices.DeleteFunc(s.known, isBehind)
	s.apart = slices.DeleteFunc(s.apart, isBehind)
}

// nextQuery returns the one to go on with, unless that is the present one, which may have ended.
func (s *scan) nextQuery(q s3.Query, ended bool) (next s3.Query, changes bool) {
	next = s3.Query{Prefix: s.levels[0].prefix, After: s.position}
	switch {
	case q.Delimited && !ended:
		return q, false
	case q.Delimited:
		if name, _, isDir := strings.Cut(s.position[len(q.Prefix):], "/"); isDir {
			next.After = s.endOf(q.Prefix + name + "/")
		}
		return next, true
	case slices.ContainsFunc(s.levels, func(l level) bool { return l.overtakes }):
		return q, false
	case s.deepest().scope == nil:
		return s3.Query{Prefix: s.levels[len(s.levels)-2].prefix, Delimited: true, After: s.endOf(s.deepest().prefix)}, true
	}
	return next, q.PageSize != 0
}

// endOf returns a key that few others in the directory of the position can come after.
func (s *scan) endOf(dir string) string {
	if len(dir)+utf8.UTFMax > maxKey {
		return s.position
	}
	return max(dir+string(utf8.MaxRune), s.position)
}

// unsettled yields the directories that may still come, although a walk would have come to them before the
// position. Each comes with its parent, and the first in the walk comes first.
func (s *scan) unsettled() iter.Seq2[string, level] {
	return func(yield func(string, level) bool) {
		for _, in := range s.levels {
			if in.scope == nil {
				return
			}
			for dir := range overtakers(in.prefix, s.position) {
				if !slices.Contains(s.known, dir) && !yield(dir, in) {
					return
				}
			}
		}
	}
}
