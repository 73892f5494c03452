package cli

import (
	"io/fs"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/input/glob"
	"github.com/sgrep/sgrep/internal/input/ignore"
	"github.com/sgrep/sgrep/internal/sys/fsys"
	"github.com/sgrep/sgrep/walk"
)

// fileRules are the flags that say which files are searched. GNU grep's apply to
// operands too. The others do not: a file that is named is wanted.
type fileRules struct {
	directories directoryAction
	devices     deviceAction
	files, dirs nameFilter
	followLinks bool
	implicitDot bool // whether the root is ".", and was not written

	gitignore, noHidden, oneFileSystem bool
	globs, types, notTypes             glob.Rules
	onlyGlobs                          bool  // whether a file must match one of globs
	maxDepth                           int   // negative for no limit
	maxSize                            int64 // zero for no limit
	archives                           bool

	skipped func(skip)
}

// A skip is why a file or directory is not searched.
type skip string

const (
	kept         skip = ""
	skipBinary   skip = "binary"
	skipDepth    skip = "too deep"
	skipDevice   skip = "devices"
	skipHidden   skip = "hidden"
	skipIgnored  skip = "ignored"
	skipLink     skip = "symbolic links"
	skipMount    skip = "on other file systems"
	skipName     skip = "excluded by name"
	skipSize     skip = "too large"
	skipFileType skip = "of other types"
)

func (r *fileRules) keeps(why skip) bool {
	if why != kept {
		r.skipped(why)
	}
	return why == kept
}

// Keep implements [walk.Filter], for the operands.
func (r *fileRules) Keep(c walk.Candidate) bool {
	switch {
	case c.Type.IsDir() && r.implicitDot:
		return true
	case !c.Type.IsDir() && !c.Type.IsRegular() && r.devices == skipDevices:
		return r.keeps(skipDevice)
	case c.Type.IsDir() && (r.directories == skipDirectories || !r.dirs.keeps(c.Name)), !c.Type.IsDir() && !r.included(c.Name):
		return r.keeps(skipName)
	}
	return true
}

// Enter implements [walk.Filter], for an operand.
func (r *fileRules) Enter(d walk.Directory) (_ walk.Filter, err error) {
	f := &dirFilter{fileRules: r, root: d.Info, path: splitPath(d.Path)}
	if f.operand = len(f.path); r.gitignore {
		f.ignored, err = ignore.Root(d.Path, d)
	}
	return f, err
}

func splitPath(path string) []string {
	return slices.DeleteFunc(strings.Split(path, "/"), func(part string) bool { return part == "" || part == "." })
}

// included applies --include and --exclude. An archive need not be included itself:
// that is asked of its members.
func (r *fileRules) included(name string) bool {
	return r.files.keeps(name) || r.mayBeArchive(name) && !r.files.names(name)
}

func (r *fileRules) mayBeArchive(name string) bool {
	return r.archives && (strings.Contains(name, ".tar.") || slices.ContainsFunc(
		[]string{".tar", ".tgz", ".tbz2", ".txz", ".tzst", ".zip", ".jar", ".war", ".whl"},
		func(suffix string) bool { return strings.HasSuffix(name, suffix) }))
}

// A dirFilter is the rules as they hold in one directory.
type dirFilter struct {
	*fileRules
	root    fs.FileInfo
	path    []string
	operand int           // how much of path is the operand
	ignored *ignore.Scope // nil without --gitignore
}

// Enter implements [walk.Filter].
func (f *dirFilter) Enter(d walk.Directory) (_ walk.Filter, err error) {
	inner := *f
	inner.path = append(slices.Clip(f.path), d.Path[strings.LastIndexByte(d.Path, '/')+1:])
	if f.ignored != nil {
		inner.ignored, err = f.ignored.Enter(d.Path, d)
	}
	return &inner, err
}

// Keep implements [walk.Filter].
func (f *dirFilter) Keep(c walk.Candidate) bool { return f.keeps(f.judge(c)) }

func (f *dirFilter) judge(c walk.Candidate) skip {
	isDir := c.Type.IsDir()
	depth := len(f.path) - f.operand + 1
	switch why := f.judgeName(c.Name, isDir); {
	case why != kept:
		return why
	case f.maxDepth >= 0 && (depth > f.maxDepth || isDir && depth == f.maxDepth):
		return skipDepth
	case f.ignored != nil && f.ignored.Ignores(c.Name, isDir):
		return skipIgnored
	case c.Type == fs.ModeSymlink:
		if !f.followLinks {
			return skipLink
		}
	case !isDir && !c.Type.IsRegular() && f.devices != readDevices:
		return skipDevice
	case isDir && f.oneFileSystem:
		if info, err := c.Info(); err == nil && !fsys.SameDevice(info, f.root) {
			return skipMount
		}
	case !isDir && f.maxSize > 0:
		if info, err := c.Info(); err == nil && info.Size() > f.maxSize {
			return skipSize
		}
	}
	return kept // a failure to look will come again, and be reported
}

// judgeName applies the rules that need no more than a name.
func (f *dirFilter) judgeName(name string, isDir bool) skip {
	// A glob may start at the working directory, or at the operand.
	verdict := f.globs.Match(f.path, name, isDir)
	if verdict == glob.Unmatched && f.operand > 0 {
		verdict = f.globs.Match(f.path[f.operand:], name, isDir)
	}
	switch {
	case f.noHidden && strings.HasPrefix(name, "."):
		return skipHidden
	case verdict == glob.Negated, isDir && !f.dirs.keeps(name), !isDir && !f.included(name):
		return skipName
	case isDir:
		return kept
	case f.notTypes.Match(nil, name, false) == glob.Matched:
		return skipFileType
	case f.mayBeArchive(name):
		return kept
	case f.onlyGlobs && verdict != glob.Matched:
		return skipName
	case !f.types.Empty() && f.types.Match(nil, name, false) != glob.Matched:
		return skipFileType
	}
	return kept
}

// keepsMember applies the rules to a member of an archive, as if that were a tree.
func (r *fileRules) keepsMember(name string, size int64) bool {
	parts := splitPath(name)
	for i, part := range parts {
		f := dirFilter{fileRules: r, path: parts[:i]}
		if why := f.judgeName(part, i < len(parts)-1); why != kept {
			return r.keeps(why)
		}
	}
	return r.maxSize == 0 || size <= r.maxSize || r.keeps(skipSize)
}
