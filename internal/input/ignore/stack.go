package ignore

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/sgrep/sgrep/internal/input/glob"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// Sources say which ignore files a [Stack] obeys. They are in the order of their precedence.
type Sources struct {
	Dot     bool       // .rgignore, and then .ignore
	Git     bool       // .gitignore
	Exclude bool       // a repository's info/exclude
	Global  bool       // the user's excludes for git
	Given   glob.Rules // whose paths start at the working directory, as those of Global do

	Parents  bool // whether those of the directories above the start of a walk count
	Anywhere bool // whether git's files count outside a repository too, and in one that lies within theirs
	AnyCase  bool // whether ASCII letters match in either case; that is not asked of Given

	readGlobal sync.Once
	global     glob.Rules
}

// The kinds of ignore file that a directory can have, in the order of their precedence.
const (
	rgignoreFiles = iota
	ignoreFiles
	gitignoreFiles
	excludeFiles
	kindsOfFile
)

// A Stack is the rules that hold in one directory. Unlike a [Scope], it follows ripgrep and not git: its
// patterns are [glob.Extended], and .git is a name like any other. It never changes.
type Stack struct {
	sources *Sources
	path    glob.Path // from the root of the file system
	layers  [kindsOfFile]*layer
	forGit  bool // whether git's files count here
}

// Root returns the stack of a directory at which a walk starts. The error is a [*FaultsError], unless the
// directories above cannot be found. The stack then lacks only the rules that could not be read.
func (s *Sources) Root(path string, dir Directory) (*Stack, error) {
	stack := Stack{sources: s, forGit: s.Anywhere}
	chain, err := chainTo(path)
	last := len(chain) - 1
	var faults []Fault
	for _, path := range chain[:last] {
		stack.descend(path, onDisk(path))
		if s.Parents {
			faults = append(faults, stack.read(path, onDisk(path))...)
		}
	}
	above := slices.ContainsFunc(faults, func(f Fault) bool { return f.Line > 0 })
	stack.descend(chain[last], dir)
	faults = append(faults, stack.read(path, dir)...)
	return &stack, cmp.Or(err, errorOf(faults, above))
}

// OnlyGiven returns the stack of any directory in a tree that is not on a disk.
func (s *Sources) OnlyGiven() *Stack { return &Stack{sources: s} }

// chainTo returns the real paths of the directories from the root to a given one. With an error, it has only that one.
func chainTo(path string) (chain []string, _ error) {
	dir, err := filepath.EvalSymlinks(path) // first, as a .. after a link leads elsewhere
	if err == nil && !filepath.IsAbs(dir) {
		var here string
		here, err = os.Getwd()
		dir = filepath.Join(realPath(here), dir)
	}
	if err != nil {
		return []string{path}, err
	}
	for chain = []string{dir}; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		chain = append(chain, filepath.Dir(dir))
	}
	slices.Reverse(chain)
	return chain, nil
}

// Enter returns the stack of a directory that is in that of s. An error is a [*FaultsError].
func (s *Stack) Enter(path string, dir Directory) (*Stack, error) {
	inner := *s
	inner.descend(path, dir)
	return &inner, errorOf(inner.read(path, dir), false)
}

// descend moves on to a directory. If a repository starts there, git's files from above no longer count.
func (s *Stack) descend(path string, dir Directory) {
	s.path = s.path.Join(strings.Clone(filepath.Base(path)))
	if from := s.sources; !from.Anywhere && (from.Git || from.Exclude) && (dir.Has(gitDir) || dir.Has(jujutsuDir)) {
		s.forGit = true
		s.layers[gitignoreFiles] = nil
		s.layers[excludeFiles] = nil
	}
}

const jujutsuDir = ".jj"

// read adds the files of the directory that the stack has come to.
func (s *Stack) read(path string, dir Directory) (faults []Fault) {
	from, prefix := s.sources, strings.TrimSuffix(path, "/")
	counts := [...]bool{rgignoreFiles: from.Dot, ignoreFiles: from.Dot, gitignoreFiles: from.Git && s.forGit}
	for kind, name := range [...]string{rgignoreFiles: ".rgignore", ignoreFiles: ".ignore", gitignoreFiles: ".gitignore"} {
		if !counts[kind] || !dir.Has(name) {
			continue
		}
		file := prefix + "/" + name
		content, err := dir.ReadFile(name)
		if content == nil && err == nil { // it may be a link
			content, err = readGitFile(file)
		}
		faults = append(faults, s.push(kind, file, content, err)...)
	}
	if from.Exclude && s.forGit && dir.Has(gitDir) {
		file := commonDir(prefix+"/"+gitDir) + "/info/exclude"
		content, err := readGitFile(file)
		faults = append(faults, s.push(excludeFiles, file, content, err)...)
	}
	return faults
}

// commonDir returns where the files are that all work trees of a repository share, given the .git of one. A
// relative path in that counts from there as for git, or else from the working directory as for ripgrep.
func commonDir(path string) string {
	own, linked := strings.CutPrefix(readLine(path), "gitdir: ")
	if !linked {
		return path
	}
	sharedBy := func(dir string) string { return readPointer(filepath.Join(dir, "commondir"), "") }
	return cmp.Or(sharedBy(resolve(filepath.Dir(path), own)), sharedBy(own), path)
}

// push adds a file, whose reading has ended with err. That it is missing or not regular is no fault.
func (s *Stack) push(kind int, file string, content []byte, err error) []Fault {
	if errors.Is(err, fs.ErrPermission) {
		return []Fault{{File: file, Cause: fsys.Cause(err)}}
	}
	top := &layer{depth: s.path.Len(), under: s.layers[kind]}
	faults := AddFile(&top.Rules, file, string(content), s.sources.AnyCase)
	if !top.Empty() {
		s.layers[kind] = top
	}
	return faults
}

// Match returns the verdict on an entry of the stack's directory, which has the given path from the working
// directory. A nil stack has no rules.
func (s *Stack) Match(fromWorkingDir glob.Path, name string, isDir bool) glob.Verdict {
	if s == nil {
		return glob.Unmatched
	}
	for _, top := range &s.layers {
		if verdict := top.match(s.path, name, isDir); verdict != glob.Unmatched {
			return verdict
		}
	}
	if s.forGit && s.sources.Global {
		if verdict := s.sources.globalRules().Match(fromWorkingDir, name, isDir); verdict != glob.Unmatched {
			return verdict
		}
	}
	return s.sources.Given.Match(fromWorkingDir, name, isDir)
}

// globalRules does not mind a file that is missing or has faults, and neither does git.
func (s *Sources) globalRules() *glob.Rules {
	s.readGlobal.Do(func() {
		file := readSettings(repository{}).excludesFile
		content, _ := readGitFile(file)
		AddFile(&s.global, file, string(content), s.AnyCase)
	})
	return &s.global
}
