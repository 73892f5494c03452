package filefilter

import (
	"io/fs"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// isArchive tells by a file's first bytes whether it is an archive. Where those cannot be
// read, or only once, the name decides: if it is that of an archive, the search will then
// read the file or say why it cannot.
func isArchive(path string, kind fs.FileMode) bool {
	if !kind.IsRegular() { // one that a shell has made has no name to go by
		return NamedLikeArchive(path) || strings.HasPrefix(path, "/dev/fd/") || path == "/dev/stdin"
	}
	file, err := fsys.WorkingDir().OpenSpecial(path, fsys.Follow)
	if err != nil {
		return NamedLikeArchive(path)
	}
	defer file.Close()
	is, err := decode.IsArchive(file)
	return is || err != nil && NamedLikeArchive(path)
}

// NamedLikeArchive reports whether a path ends as that of an archive often does.
func NamedLikeArchive(path string) bool {
	name := strings.ToLower(path[strings.LastIndexByte(path, '/')+1:])
	endings := []string{".tar", ".tgz", ".tbz2", ".txz", ".tzst", ".zip", ".jar", ".war", ".whl", ".deb", ".rpm", ".cpio"}
	return strings.Contains(name, ".tar.") || slices.ContainsFunc(endings, func(ending string) bool { return strings.HasSuffix(name, ending) })
}
