// Package ignore tells which files git would ignore, by .gitignore files, a
// repository's info/exclude and the user's global excludes, and also by .ignore files.
package ignore

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/sgrep/sgrep/internal/input/glob"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

const gitDir = ".git"

// A Directory is one whose rules are to be read.
type Directory interface {
	Has(name string) bool
	// ReadFile gives nothing for what is not a regular file. Like git, it follows no link.
	ReadFile(name string) ([]byte, error)
}

// A Scope is the rules that hold in one directory. It is immutable.
type Scope struct {
	path     []string // from the topmost directory that has any rules
	git, own *layer   // own is from .ignore files, which take precedence over all of git's
}

// A layer is one file's rules, stacked on the rules that they take precedence over.
type layer struct {
	glob.Rules
	depth int // how much of a scope's path leads to the file's directory
	under *layer
}

// Root returns the scope of a directory at which a walk starts. That takes in the
// directories above it, up to the top of its repository if it is in one.
func Root(path string, dir Directory) (*Scope, error) {
	path, err := filepath.Abs(path)
	if err == nil {
		path, err = filepath.EvalSymlinks(path)
	}
	if err != nil {
		return new(Scope), err
	}
	chain := []string{path}
	for top := path; !onDisk(top).Has(gitDir) && top != filepath.Dir(top); {
		top = filepath.Dir(top)
		chain = append(chain, top)
	}

	var (
		s    = new(Scope)
		errs []error
	)
	if !onDisk(chain[len(chain)-1]).Has(gitDir) {
		s.git = globalRules("", "", 1)
	}
	for i, path := range slices.Backward(chain) {
		var d Directory = onDisk(path)
		if i == 0 {
			d = dir
		}
		s, err = s.Enter(path, d)
		errs = append(errs, err)
	}
	return s, errors.Join(errs...)
}

// Enter returns the scope of a directory that is in that of s. With an error, it
// lacks the rules that could not be read.
func (s *Scope) Enter(path string, dir Directory) (*Scope, error) {
	inner := &Scope{path: append(slices.Clip(s.path), filepath.Base(path)), git: s.git, own: s.own}
	depth := len(inner.path)
	if dir.Has(gitDir) { // a repository has its own rules, and none of an outer one's
		common := commonDir(path)
		inner.git = globalRules(path, common, depth)
		if content, err := readGitFile(filepath.Join(common, "info", "exclude")); err == nil {
			inner.git = pushLayer(inner.git, content, depth)
		}
	}
	var gitErr, ownErr error
	inner.git, gitErr = readLayer(inner.git, dir, ".gitignore", depth)
	inner.own, ownErr = readLayer(inner.own, dir, ".ignore", depth)
	return inner, errors.Join(gitErr, ownErr)
}

func readLayer(under *layer, dir Directory, name string, depth int) (*layer, error) {
	if !dir.Has(name) {
		return under, nil
	}
	content, err := dir.ReadFile(name)
	if err != nil {
		return under, fmt.Errorf("cannot read its %s: %w", name, fsys.Cause(err))
	}
	return pushLayer(under, content, depth), nil
}

func pushLayer(under *layer, content []byte, depth int) *layer {
	l := &layer{depth: depth, under: under}
	l.AddFile(string(content))
	if l.Empty() {
		return under
	}
	return l
}

// Ignores reports whether an entry of the scope's directory is ignored.
func (s *Scope) Ignores(name string, isDir bool) bool {
	for _, l := range [...]*layer{s.own, s.git} {
		for ; l != nil && name != gitDir; l = l.under {
			if verdict := l.Match(s.path[l.depth:], name, isDir); verdict != glob.Unmatched {
				return verdict == glob.Matched
			}
		}
	}
	return name == gitDir
}

// onDisk is a Directory by its path.
type onDisk string

func (d onDisk) Has(name string) bool {
	_, err := os.Lstat(filepath.Join(string(d), name))
	return err == nil
}

func (d onDisk) ReadFile(name string) ([]byte, error) {
	path := filepath.Join(string(d), name)
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() {
		return nil, err
	}
	return os.ReadFile(path)
}
