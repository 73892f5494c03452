package filefilter

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/sgrep/sgrep/internal/input/glob"
	"github.com/sgrep/sgrep/internal/input/ignore"
	"github.com/sgrep/sgrep/walk"
)

// Ranked are rules with ripgrep's precedence. They are asked in the order of the fields:
//
//   - A glob that matches decides alone, so it can bring back a file that is ignored.
//   - Ignore files and types each leave a file out, or ask for it.
//   - A hidden file is left out unless one of those asks for it.
type Ranked struct {
	Globs    Globs           // whose paths start at the working directory
	Ignore   *ignore.Sources // or nil
	Types    TypeChoice
	NoHidden bool
}

// A rankedPlace is a directory as those rules see it.
type rankedPlace struct {
	path    glob.Path     // from the working directory; an absolute one outside that starts with an empty name
	toHere  []string      // the names that lead on from such a path to the working directory, if any do
	ignored *ignore.Stack // nil if no ignore file counts
}

// root returns the place of a directory at which a walk starts.
func (r *Ranked) root(d walk.Directory) (p rankedPlace, err error) {
	if filepath.IsAbs(d.Path) {
		here, _ := os.Getwd() // without it, the path stays whole
		p.toHere = append([]string{""}, splitPath(here)...)
		p = p.join("")
	}
	for _, name := range splitPath(d.Path) {
		p = p.join(name)
	}
	if r.Ignore != nil {
		p.ignored, err = r.Ignore.Root(d.Path, d)
	}
	return p, err
}

// join returns the place of a directory in p, without ignore files.
func (p *rankedPlace) join(name string) rankedPlace {
	switch {
	case len(p.toHere) == 0 || p.toHere[0] != name:
		return rankedPlace{path: p.path.Join(name)}
	case len(p.toHere) == 1:
		return rankedPlace{}
	}
	return rankedPlace{path: p.path.Join(name), toHere: p.toHere[1:]}
}

// enter returns the place of a directory in p.
func (p *rankedPlace) enter(name string, d walk.Directory) (inner rankedPlace, err error) {
	inner = p.join(name)
	if p.ignored != nil {
		inner.ignored, err = p.ignored.Enter(d.Path, d)
	}
	return inner, err
}

// decide may be told that the members of archives are searched. A rule that asks for other files then gives way to one.
func (r *Ranked) decide(in *rankedPlace, name string, isDir, archives bool) Decision {
	byGlob, byType := r.Globs.rules.Match(in.path, name, isDir), glob.Unmatched
	if !isDir && !r.Types.rules.Empty() {
		byType = r.Types.rules.Match(glob.Path{}, name, false)
	}
	var unwanted Reason
	switch {
	case byGlob == glob.Matched:
		return Decision{}
	case byGlob == glob.Negated:
		return Decision{Reason: Excluded}
	case byType == glob.Negated:
		return Decision{Reason: OtherType}
	case isDir:
	case r.Globs.required:
		unwanted = Excluded
	case r.Types.required && byType == glob.Unmatched:
		unwanted = OtherType
	}
	if unwanted != Kept && !archives {
		return Decision{Reason: unwanted}
	}
	switch byFiles := in.ignored.Match(in.path, name, isDir); {
	case byFiles == glob.Matched:
		return Decision{Reason: Ignored}
	case r.NoHidden && strings.HasPrefix(name, ".") && byFiles != glob.Negated && byType != glob.Matched:
		return Decision{Reason: Hidden}
	}
	return Decision{Reason: unwanted, UnlessArchive: unwanted != Kept}
}
