package follow

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// An origin is a name of which another looks like a rotated form.
type origin struct {
	name string

	// clear tells that the number or date follows the whole name, as in app.log.1. One
	// before the ending, as in app-2.log, may as well belong to a log of its own.
	clear bool
}

// compressionEnding returns the ending that a compressor has given a name, or nothing. It only
// says what to wait for. What a file holds is told by its bytes.
func compressionEnding(name string) string {
	ending := filepath.Ext(name)
	if slices.Contains([]string{".gz", ".bz2", ".xz", ".zst", ".lz4", ".lzma", ".lz", ".Z"}, ending) {
		return ending
	}
	return ""
}

// originsOf returns what a file's name may have been before a rotation.
func originsOf(name string) (origins []origin) {
	name = strings.TrimSuffix(name, compressionEnding(name))
	for _, stem := range withoutStamp(name) {
		origins = append(origins, origin{name: stem, clear: true})
	}
	if ending := filepath.Ext(name); ending != "" {
		for _, stem := range withoutStamp(strings.TrimSuffix(name, ending)) {
			origins = append(origins, origin{name: stem + ending})
		}
	}
	return origins
}

// withoutStamp returns each way to take a number or a date, and a separator before it, off the
// end of a name.
func withoutStamp(name string) (stems []string) {
	const separators, digits = ".-_", "0123456789"
	for i := max(len(strings.TrimRight(name, separators+digits+":TZ")), 1); i+1 < len(name); i++ {
		if strings.IndexByte(separators, name[i]) >= 0 && strings.IndexByte(digits, name[i+1]) >= 0 {
			stems = append(stems, name[:i])
		}
	}
	return stems
}

// A rotatedPath is that of a file whose name looks like a rotated form of another.
type rotatedPath struct {
	path  string
	clear bool // see [origin]
}

// listRotated returns such files in a directory, in order, by the name that they come from.
func listRotated(dir string) map[string][]rotatedPath {
	entries, _ := os.ReadDir(dir) // a directory that cannot be listed may still have files to follow
	found := make(map[string][]rotatedPath)
	for _, entry := range entries {
		if !entry.Type().IsRegular() {
			continue
		}
		for _, o := range originsOf(entry.Name()) {
			found[o.name] = append(found[o.name], rotatedPath{filepath.Join(dir, entry.Name()), o.clear})
		}
	}
	return found
}
