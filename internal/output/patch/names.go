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
	errNoFile  = errors.New("cannot be patched: it is a stream or a download, and a patch needs the path of a file")
	errBinary  = errors.New("cannot be patched: it is binary; -a takes it as text")
	errOutside = errors.New("cannot be patched from here: the file is outside the working directory")
	errGit     = errors.New("cannot be patched: git apply refuses a path with .git in it")
	errChanged = errors.New("cannot be patched: it has changed while it was being searched")
)

// causeOf tells why the text of an input is not the bytes of its file.
func causeOf(conversion input.Conversion) string {
	switch conversion {
	case input.ByProgram:
		return "its text is what the program of --pre prints"
	case input.Decompressed:
		return "it is compressed"
	case input.Transcoded:
		return "its text is decoded from another encoding than UTF-8"
	case input.Stripped:
		return "--strip-ansi may change its text"
	case input.SplitAtCR:
		return "its lines end with CR alone"
	default:
		return "it cannot be read again"
	}
}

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

	oldName string // what the header calls it before the change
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
		return target{}, errors.New("cannot be patched: " + causeOf(in.Conversion))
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
	return target{path: path, oldName: oldNameOf(path, root), size: info.Size()}, nil
}

// oldNameOf returns a/ and the path, unless git apply would then patch another file.
//
// In the directory pkg of a repository, git takes a/pkg/x and b/pkg/x to start at the repository's top, and so to be x.
// It does not guess if the two names differ in that. It then goes by the new one, as patch does.
func oldNameOf(path, root string) string {
	for end := range len(path) {
		if path[end] != '/' {
			continue
		}
		top, found := strings.CutSuffix(filepath.ToSlash(root), "/"+path[:end])
		if !found {
			continue
		}
		if _, err := os.Lstat(top + "/.git"); err == nil {
			return path[:end+1] + path
		}
	}
	return "a/" + path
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

func appendHeader(buf []byte, file target) []byte {
	buf = appendName(append(buf, "--- "...), file.oldName)
	buf = appendName(append(buf, "\n+++ "...), "b/"+file.path)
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
