package ignore

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// A repository is where git keeps the files of a work tree. The zero value is none.
type repository struct {
	workTree string
	dir      string // for this work tree alone
	common   string // for all work trees of the repository
}

// repositoryAt returns the repository whose work tree starts at a directory, if there is one.
// In a submodule or a linked work tree, .git is a file that points to it.
func repositoryAt(workTree string) (r repository, ok bool) {
	workTree, err := filepath.Abs(workTree)
	if err != nil {
		return r, false
	}
	r.workTree = workTree
	r.dir = filepath.Join(workTree, gitDir)
	r.dir = cmp.Or(readPointer(r.dir, "gitdir: "), r.dir)
	r.common = cmp.Or(readPointer(filepath.Join(r.dir, "commondir"), ""), r.dir)
	return r, onDisk(r.dir).Has("HEAD")
}

// dirAsTyped returns dir by way of the links that the user has taken. Like git, it knows those only
// at the top of the work tree.
func (r repository) dirAsTyped() string {
	if here, err := os.Getwd(); err == nil && r.dir == filepath.Join(realPath(here), gitDir) {
		return filepath.Join(here, gitDir)
	}
	return r.dir
}

// readPointer returns the path that a file has after a prefix, or nothing.
func readPointer(file, prefix string) string {
	target, ok := strings.CutPrefix(readLine(file), prefix)
	if !ok || target == "" {
		return ""
	}
	return resolve(filepath.Dir(file), target)
}

// resolve returns a path that counts from dir, unless it is absolute.
func resolve(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(realPath(dir), path)
}

// realPath resolves the links in a path, if it can.
func realPath(path string) string {
	resolved, _ := filepath.EvalSymlinks(path)
	return cmp.Or(resolved, path)
}

func readLine(file string) string {
	content, _ := readGitFile(file)
	return strings.TrimSpace(string(content))
}

// branch returns the name of the branch that is checked out, or nothing.
func (r repository) branch() string {
	if name, ok := strings.CutPrefix(readLine(filepath.Join(r.dir, "HEAD")), "ref: refs/heads/"); ok && r.dir != "" {
		return name
	}
	return ""
}

// readGitFile reads one of git's own files. A tree from elsewhere may have a FIFO or
// a device in its place, which would never end.
func readGitFile(path string) ([]byte, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil, cmp.Or(err, fs.ErrInvalid)
	}
	return os.ReadFile(path)
}
