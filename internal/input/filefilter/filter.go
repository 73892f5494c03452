package filefilter

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/input/glob"
	"github.com/sgrep/sgrep/internal/input/ignore"
	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/walk"
)

// A Filter applies rules. It is the [walk.Filter] for the operands.
type Filter struct {
	fsys.AnyOrder

	Rules *Rules

	// Skipped, if set, is told of each thing that is left out.
	Skipped func(Reason)
}

// A Decision is what the rules say of a file by its name.
type Decision struct {
	Reason Reason

	// UnlessArchive tells that the reason does not hold if the file is an archive.
	UnlessArchive bool
}

// Skip takes note of something that is left out, unless the reason is Kept. It reports
// whether that is left out.
func (f *Filter) Skip(why Reason) bool {
	if why != Kept && f.Skipped != nil {
		f.Skipped(why)
	}
	return why != Kept
}

// KeepsSlashes implements [fsys.SlashKeeper].
func (f *Filter) KeepsSlashes() bool { return f.Rules.KeepSlashes }

// Keep implements [walk.Filter].
func (f *Filter) Keep(c walk.Candidate) bool {
	r := f.Rules
	switch {
	case c.Type.IsDir():
		return r.ImplicitDot || r.Directories != SkipDirectories && r.Dirs.keeps(c.Name) || !f.Skip(Excluded)
	case !c.Type.IsRegular() && r.Devices == SkipDevices:
		return !f.Skip(Device)
	}
	d := r.included(c.Name)
	return d.UnlessArchive && isArchive(c.Name, c.Type) || !f.Skip(d.Reason)
}

// Enter implements [walk.Filter].
func (f *Filter) Enter(d walk.Directory) (_ walk.Filter, err error) {
	path := splitPath(d.Path)
	inner := &dirFilter{filter: f, root: d.Info, rootPath: d.Path, place: place{path: glob.PathOf(path), operand: len(path)}}
	inner.uses = f.Rules.uses()
	if !f.Rules.IgnoreFiles.Empty() {
		inner.workingDir = len(path) - len(fromWorkingDir(d.Path))
	}
	var rankedErr error
	if f.Rules.Ranked != nil {
		inner.place.ranked, rankedErr = f.Rules.Ranked.root(d)
	}
	if f.Rules.Gitignore {
		inner.ignored, err = ignore.Root(d.Path, d)
	}
	return inner, cmp.Or(err, rankedErr)
}

// Member applies the rules to a member of an archive, as if that were a tree.
func (f *Filter) Member(path string, size int64) (d Decision) {
	parts := splitPath(path)
	var in place
	for i, part := range parts {
		d = f.Rules.byName(&in, part, i < len(parts)-1)
		if d.Reason != Kept && !d.UnlessArchive {
			return d
		}
		in = in.join(part)
	}
	if f.Rules.tooLarge(size) {
		return Decision{Reason: cmp.Or(d.Reason, TooLarge)}
	}
	return d
}

// KeepListed applies the globs and the types to a path from a list.
func (f *Filter) KeepListed(path string) bool {
	r := f.Rules
	if r.Globs.rules.Empty() && r.Types.rules.Empty() && r.NotTypes.rules.Empty() && r.Ranked == nil {
		return true
	}
	d := f.Listed(strings.Join(fromWorkingDir(path), "/"))
	if d.Reason == Kept {
		return true
	}
	// A directory has its own filter, and a name that is wrong must still be reported.
	info, err := fsys.WorkingDir().Stat(path, fsys.Follow)
	return err != nil || info.IsDir() || d.UnlessArchive && isArchive(path, info.Mode().Type()) || !f.Skip(d.Reason)
}

// OnlyAsArchive returns why a file that was kept would not have been, were it no archive.
func (f *Filter) OnlyAsArchive(path string, operand bool) Reason {
	if operand {
		return f.Rules.included(path).Reason
	}
	parts := splitPath(path)
	dir := glob.PathOf(parts[:len(parts)-1])
	if d := f.Rules.byName(&place{path: dir, ranked: rankedPlace{path: dir}}, parts[len(parts)-1], false); d.UnlessArchive {
		return d.Reason
	}
	return Kept
}

func splitPath(path string) []string {
	return slices.DeleteFunc(strings.Split(path, "/"), func(part string) bool { return part == "" || part == "." })
}

// fromWorkingDir returns the parts of a path, without those of the working directory if it starts so.
func fromWorkingDir(path string) []string {
	parts := splitPath(path)
	if !filepath.IsAbs(path) {
		return parts
	}
	dir, _ := os.Getwd() // without it, the path stays whole
	if start := splitPath(dir); slices.Equal(start, parts[:min(len(start), len(parts))]) {
		return parts[len(start):]
	}
	return parts
}

// A place is the path of a directory.
type place struct {
	path    glob.Path
	operand int // how much of path is the operand
	ranked  rankedPlace
}

// join returns the place of a directory in p that is not on disk.
func (p place) join(name string) place {
	p.path = p.path.Join(name)
	p.ranked.path = p.path
	return p
}

// match applies rules to an entry of the directory. They may start at the working directory, or at
// the operand.
func (p *place) match(rules *glob.Rules, name string, isDir bool) glob.Verdict {
	verdict := rules.Match(p.path, name, isDir)
	if verdict == glob.Unmatched && p.operand > 0 {
		return rules.Match(p.path.From(p.operand), name, isDir)
	}
	return verdict
}

// included applies --include and --exclude to a file.
func (r *Rules) included(name string) Decision {
	if len(r.Files) == 0 || r.Files.keeps(name) {
		return Decision{}
	}
	return Decision{Reason: Excluded, UnlessArchive: r.Archives && !r.Files.names(name)}
}

// byName applies the rules that need no more than a name.
func (r *Rules) byName(in *place, name string, isDir bool) Decision {
	if r.Ranked == nil {
		return r.byEachRule(in, name, isDir)
	}
	d := r.Ranked.decide(&in.ranked, name, isDir, r.Archives)
	if d.Reason != Kept && !d.UnlessArchive {
		return d
	}
	if other := r.byEachRule(in, name, isDir); other.Reason != Kept {
		return other
	}
	return d
}

// byEachRule applies those of them that a name must all pass.
func (r *Rules) byEachRule(in *place, name string, isDir bool) Decision {
	verdict := glob.Unmatched
	if !r.Globs.rules.Empty() {
		verdict = in.match(&r.Globs.rules, name, isDir)
	}
	switch {
	case r.NoHidden && strings.HasPrefix(name, "."):
		return Decision{Reason: Hidden}
	case verdict == glob.Negated, isDir && !r.Dirs.keeps(name):
		return Decision{Reason: Excluded}
	case isDir:
		return Decision{}
	}
	d := r.included(name)
	switch {
	case !r.NotTypes.rules.Empty() && r.NotTypes.has(name):
		return Decision{Reason: cmp.Or(d.Reason, OtherType)}
	case d.Reason != Kept:
		return d
	case r.Globs.required && verdict != glob.Matched:
		return Decision{Reason: Excluded, UnlessArchive: r.Archives}
	case !r.Types.rules.Empty() && !r.Types.has(name):
		return Decision{Reason: OtherType, UnlessArchive: r.Archives}
	}
	return Decision{}
}

// A dirFilter is the rules as they hold in one directory.
type dirFilter struct {
	filter     *Filter
	root       fs.FileInfo
	rootPath   string
	place      place
	workingDir int           // how much of an absolute path that is
	ignored    *ignore.Scope // nil without Gitignore
	uses       uses
}

// Enter implements [walk.Filter].
func (f *dirFilter) Enter(d walk.Directory) (_ walk.Filter, err error) {
	if !f.uses.place {
		return f, nil
	}
	inner := *f
	name := strings.Clone(d.Path[strings.LastIndexByte(d.Path, '/')+1:])
	inner.place.path = f.place.path.Join(name)
	var rankedErr error
	if f.filter.Rules.Ranked != nil {
		inner.place.ranked, rankedErr = f.place.ranked.enter(name, d)
	}
	if f.ignored != nil {
		inner.ignored, err = f.ignored.Enter(d.Path, d)
	}
	return &inner, cmp.Or(err, rankedErr)
}

// Keep implements [walk.Filter].
func (f *dirFilter) Keep(c walk.Candidate) bool {
	var d Decision
	if f.uses.names && !f.filter.Rules.reportsLink(c) {
		d = f.filter.Rules.byName(&f.place, c.Name, c.Type.IsDir())
	}
	switch {
	case d.Reason != Kept && !d.UnlessArchive:
		return !f.filter.Skip(d.Reason)
	case d.Reason == Kept && c.Type.IsRegular() && !f.uses.entries:
		return true
	}
	why := f.byEntry(c)
	if why == Kept && d.UnlessArchive && isArchive(f.pathOf(c.Name), c.Type) {
		return true
	}
	if d.Reason != Kept {
		why = d.Reason
	}
	return !f.filter.Skip(why)
}

// pathOf returns the path of an entry.
func (f *dirFilter) pathOf(name string) string {
	return strings.Join(slices.Concat([]string{f.rootPath}, f.place.path.From(f.place.operand).Names(), []string{name}), "/")
}

// byEntry applies the rules that need more than a name.
func (f *dirFilter) byEntry(c walk.Candidate) Reason {
	r, isDir := f.filter.Rules, c.Type.IsDir()
	switch {
	case r.tooDeep(&f.place, isDir):
		return TooDeep
	case f.uses.ignores && f.ignores(c.Name, isDir):
		return Ignored
	case c.Type == fs.ModeSymlink:
		if !r.FollowLinks {
			return Link
		}
	case !isDir && !c.Type.IsRegular() && r.Devices != ReadDevices:
		return Device
	case isDir && r.OneFileSystem:
		if info, err := c.Info(); err == nil && !fsys.SameDevice(info, f.root) {
			return OtherFileSystem
		}
	case !isDir && r.Output != nil && r.Output.is(c):
		return IsOutput
	case !isDir && r.MaxSize != 0:
		if status, err := fsys.StatusOf(c); err == nil && r.tooLarge(status.Size) {
			return TooLarge
		}
	}
	return Kept // a failure to look will come again, and be reported
}

func (f *dirFilter) ignores(name string, isDir bool) bool {
	verdict := glob.Unmatched
	if f.ignored != nil {
		verdict = f.ignored.Match(name, isDir)
	}
	if verdict == glob.Unmatched {
		verdict = f.filter.Rules.IgnoreFiles.Match(f.place.path.From(f.workingDir), name, isDir)
	}
	return verdict == glob.Matched
}
