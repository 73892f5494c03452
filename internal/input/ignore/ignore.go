// Package ignore tells which files git would ignore, by .gitignore files, a
// repository's info/exclude and the user's global excludes, and also by .ignore files.
// A [Scope] reads those as git does, and a [Stack] as ripgrep does.
package ignore

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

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

// A Scope is the rules that hold in one directory.
type Scope struct {
	path       glob.Path // from the topmost directory that has any rules
	git, own   *layer    // own is from .ignore files, which take precedence over all of git's
	ignoreCase bool      // for git's
	inWorkTree bool      // of a real repository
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
	for top := path; top != filepath.Dir(top); top = filepath.Dir(top) {
		chain = append(chain, filepath.Dir(top))
	}
	top := slices.IndexFunc(chain, isWorkTree)
	if top < 0 {
		top = slices.IndexFunc(chain, func(dir string) bool { return onDisk(dir).Has(gitDir) })
	}
	if top >= 0 {
		chain = chain[:top+1]
	}

	var (
		s    = new(Scope)
		errs []error
	)
	if top < 0 {
		s.beginRepository(repository{}, 1)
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
// lacks the rules that could not be read. A scope never changes.
func (s *Scope) Enter(path string, dir Directory) (*Scope, error) {
	inner := *s
	inner.path = s.path.Join(strings.Clone(filepath.Base(path)))
	depth := inner.path.Len()
	if dir.Has(gitDir) {
		// Within a repository, git takes no notice of a .git that is none.
		if repo, ok := repositoryAt(path); ok || !s.inWorkTree {
			inner.inWorkTree = ok
			inner.beginRepository(repo, depth)
		}
	}
	gitRules, gitErr := readRules(dir, ".gitignore")
	ownRules, ownErr := readRules(dir, ".ignore")
	inner.git = inner.git.push(gitRules, depth, inner.ignoreCase)
	inner.own = inner.own.push(ownRules, depth, false)
	return &inner, errors.Join(gitErr, ownErr)
}

func isWorkTree(path string) bool {
	_, ok := repositoryAt(path)
	return ok
}

// beginRepository puts the rules that hold in all of a repository in place of an outer one's.
// Git does not mind if their files are missing.
func (s *Scope) beginRepository(repo repository, depth int) {
	settings := readSettings(repo)
	s.ignoreCase = settings.ignoreCase
	s.git = nil
	files := []string{resolve(repo.workTree, settings.excludesFile)}
	if repo.common != "" {
		files = append(files, filepath.Join(repo.common, "info", "exclude"))
	}
	for _, file := range files {
		content, _ := readGitFile(file)
		s.git = s.git.push(content, depth, s.ignoreCase)
	}
}

func readRules(dir Directory, name string) ([]byte, error) {
	if !dir.Has(name) {
		return nil, nil
	}
	content, err := dir.ReadFile(name)
	if err != nil {
		return nil, fmt.Errorf("cannot read its %s: %w", name, fsys.Cause(err))
	}
	return content, nil
}

// push returns the layer with a file's rules on top of it. The layer may be nil.
func (l *layer) push(content []byte, depth int, ignoreCase bool) *layer {
	if len(content) == 0 {
		return l
	}
	top := &layer{Rules: glob.Rules{IgnoreCase: ignoreCase}, depth: depth, under: l}
	top.AddFile(string(content))
	if top.Empty() {
		return l
	}
	return top
}

// Match returns [glob.Matched] for an entry of the scope's directory that is ignored.
func (s *Scope) Match(name string, isDir bool) glob.Verdict {
	if name == gitDir || s.ignoreCase && strings.EqualFold(name, gitDir) {
		return glob.Matched
	}
	if verdict := s.own.match(s.path, name, isDir); verdict != glob.Unmatched {
		return verdict
	}
	return s.git.match(s.path, name, isDir)
}

// match returns the verdict of the topmost layer that has one. The layer may be nil.
func (l *layer) match(dir glob.Path, name string, isDir bool) glob.Verdict {
	for ; l != nil; l = l.under {
		if verdict := l.Match(dir.From(l.depth), name, isDir); verdict != glob.Unmatched {
			return verdict
		}
	}
	return glob.Unmatched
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
