package patch

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/input"
)

// Why an input gets no patch.
var (
	errMember  = errors.New("cannot be patched: it is a member of an archive")
	errNoFile  = errors.New("cannot be patched: it is not a regular file with a path")
	errDecoded = errors.New("cannot be patched: its text is decoded or converted, and not the bytes of the file")
	errBinary  = errors.New("cannot be patched: it is binary; -a takes it as text")
	errOutside = errors.New("cannot be patched from here: the file is outside the working directory")
	errGit     = errors.New("cannot be patched: git apply refuses a path with .git in it")
	errChanged = errors.New("cannot be patched: it has changed while it was being searched")
)

// workingDirectory returns that without symbolic links.
func workingDirectory() (string, error) {
	dir, err := os.Getwd()
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(dir)
}

// A target is a file that can be patched.
type target struct {
	path string // from the working directory, with slashes
	size int64
}

// targetOf returns the file that an input is, or why it has none. The tools take no absolute
// path, no .. and no symbolic link, so its path is the real one, from the root.
func targetOf(in *input.Input, root string) (target, error) {
	switch {
	case in.Depth > 0:
		return target{}, errMember
	case in.Path == "", in.Info != nil && !in.Info.Mode().IsRegular():
		return target{}, errNoFile
	case in.File == nil:
		return target{}, errDecoded
	}
	path, err := filepath.EvalSymlinks(in.Path)
	if err != nil {
		return target{}, err
	}
	info, err := os.Stat(path)
	if err != nil {
		return target{}, err
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(root, path)
	}
	path, err = filepath.Rel(root, path)
	if err != nil || !filepath.IsLocal(path) {
		return target{}, errOutside
	}
	path = filepath.ToSlash(path)
	if isInGit(path) {
		return target{}, errGit
	}
	return target{path: path, size: info.Size()}, nil
}

// isInGit reports whether a part of a path is .git, in any way that Windows could spell it. Git refuses those everywhere.
func isInGit(path string) bool {
	for part := range strings.FieldsFuncSeq(path, func(r rune) bool { return r == '/' || r == '\\' }) {
		part, _, _ = strings.Cut(part, ":")
		if name := strings.TrimRight(part, ". "); strings.EqualFold(name, ".git") || strings.EqualFold(name, "git~1") {
			return true
		}
	}
	return false
}

func appendHeader(buf []byte, path string) []byte {
	buf = appendName(append(buf, "--- "...), "a/"+path)
	buf = appendName(append(buf, "\n+++ "...), "b/"+path)
	return append(buf, '\n')
}

// appendName puts a name in quotes, as in C, unless all its characters stand for themselves.
func appendName(buf []byte, name string) []byte {
	isPlain := func(r rune) bool { return r != utf8.RuneError && unicode.IsPrint(r) && r != '"' && r != '\\' }
	if !strings.ContainsFunc(name, func(r rune) bool { return r == ' ' || !isPlain(r) }) {
		return append(buf, name...)
	}
	buf = append(buf, '"')
	for name != "" {
		r, size := utf8.DecodeRuneInString(name)
		switch escape := strings.IndexRune("\"\\\t\n\r", r); {
		case escape >= 0:
			buf = append(buf, '\\', `"\tnr`[escape])
		case isPlain(r):
			buf = append(buf, name[:size]...)
		default:
			size = 1
			buf = fmt.Appendf(buf, `\%03o`, name[0])
		}
		name = name[size:]
	}
	return append(buf, '"')
}
