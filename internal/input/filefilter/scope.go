package filefilter

import (
	"cmp"
	"errors"

	"github.com/sgrep/sgrep/internal/input/glob"
)

var errNotOnDisk = errors.New("git's rules can be applied only to files on a disk")

// A Scope is the rules as they hold in one directory of a tree that is known only from a listing, as a bucket is.
// The top of the whole tree stands for the working directory.
type Scope struct {
	filter *Filter
	place  place
}

// Named applies the rules to a file of such a tree that is an operand.
func (f *Filter) Named(name string) Decision { return f.Rules.included(name) }

// Below returns the scope of a directory that is an operand, by its path from the top.
func (f *Filter) Below(dir string) (*Scope, error) {
	if f.Rules.Gitignore {
		return nil, errNotOnDisk
	}
	path := splitPath(dir)
	s := &Scope{filter: f, place: place{path: glob.PathOf(path), operand: len(path)}}
	s.place.ranked.path = s.place.path
	if ranked := f.Rules.Ranked; ranked != nil && ranked.Ignore != nil {
		s.place.ranked.ignored = ranked.Ignore.OnlyGiven()
	}
	return s, nil
}

// Enter returns the scope of a directory in s, or nil if that is left out. Unlike a walk, it also leaves out one in
// which no file can match the globs, as a listing takes long.
func (s *Scope) Enter(name string) *Scope {
	inner := &Scope{filter: s.filter, place: s.place.join(name)}
	why := cmp.Or(s.filter.Rules.byName(&s.place, name, true).Reason, s.byPlace(name, true))
	if why == Kept && !inner.mayMatchGlobs() {
		why = Excluded
	}
	if s.filter.Skip(why) {
		return nil
	}
	return inner
}

// File reports whether a file in s is kept, perhaps only if it is an archive.
func (s *Scope) File(name string, size int64) (_ Decision, keep bool) {
	r := s.filter.Rules
	d, why := r.byName(&s.place, name, false), s.byPlace(name, false)
	if why == Kept && r.tooLarge(size) {
		why = TooLarge
	}
	return d, why == Kept && d.UnlessArchive || !s.filter.Skip(cmp.Or(d.Reason, why))
}

func (s *Scope) byPlace(name string, isDir bool) Reason {
	switch r := s.filter.Rules; {
	case r.tooDeep(&s.place, isDir):
		return TooDeep
	case r.IgnoreFiles.Match(s.place.path, name, isDir) == glob.Matched:
		return Ignored
	}
	return Kept
}

func (s *Scope) mayMatchGlobs() bool {
	r, path := s.filter.Rules, s.place.path
	if r.Ranked != nil && r.Ranked.Globs.required && !r.Archives && !r.Ranked.Globs.rules.MayMatchBelow(path) {
		return false
	}
	return !r.Globs.required || r.Archives || r.Globs.rules.MayMatchBelow(path) || r.Globs.rules.MayMatchBelow(path.From(s.place.operand))
}

// tooDeep is about an entry of a directory.
func (r *Rules) tooDeep(in *place, isDir bool) bool {
	depth := in.path.Len() - in.operand + 1
	return r.MaxDepth != nil && (depth > *r.MaxDepth || isDir && depth == *r.MaxDepth)
}

// Listed applies the globs and the types to a file that a list names, by its path from the top.
func (f *Filter) Listed(path string) Decision {
	r := f.Rules
	byName := Filter{Rules: &Rules{Globs: r.Globs, Types: r.Types, NotTypes: r.NotTypes, Archives: r.Archives}}
	if r.Ranked != nil {
		byName.Rules.Ranked = &Ranked{Globs: r.Ranked.Globs, Types: r.Ranked.Types}
	}
	return byName.Member(path, 0)
}
