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

	// clear tells that it is numbered or dated as only a rotation does it: app.log.1, app.1.log
	// or app.log-20260301. Names such as app-2.log may as well belong to logs of their own.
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
	ending := filepath.Ext(name)
	for i := 1; i < len(name); i++ {
		digits := countDigits(name[i+1:])
		switch {
		case strings.IndexByte(".-_", name[i]) >= 0 && digits > 0:
			numbered := name[i] == '.'
			origins = append(origins, origin{name: name[:i], clear: numbered || digits >= len("2026")})
			if i < len(name)-len(ending) {
				origins = append(origins, origin{name: name[:i] + ending, clear: numbered})
			}
		case startsWithDate(name[i:]) && countDigits(name[i-1:]) == 0:
			origins = append(origins, origin{name: name[:i], clear: true})
		}
	}
	return origins
}

// startsWithDate takes eight digits, or a year before a dash and a month.
func startsWithDate(s string) bool {
	digits := countDigits(s)
	month, dashed := strings.CutPrefix(s[digits:], "-")
	return digits >= len("20260301") || digits == len("2026") && dashed && countDigits(month) == len("03")
}

func countDigits(s string) int { return len(s) - len(strings.TrimLeft(s, "0123456789")) }

// A rotatedPath is that of a file whose name looks like a rotated form of another.
type rotatedPath struct {
	path  string
	clear bool // see [origin]
}

// A listing has such files in order, by the name that they come from.
type listing map[string][]rotatedPath

// maxSubdirectories is how many directories beside a log are looked into.
const maxSubdirectories = 100

// listRotated lists a directory, and if deep, those in it too: logrotate's olddir is most
// often one. There, a file that has a log of its own beside it does not count.
func listRotated(dir string, deep bool) listing {
	found := make(listing)
	subdirectories := found.add(dir, false)
	if deep {
		for _, name := range subdirectories[:min(len(subdirectories), maxSubdirectories)] {
			found.add(filepath.Join(dir, name), true)
		}
	}
	return found
}

func (l listing) add(dir string, onlyOrphans bool) (subdirectories []string) {
	entries, _ := os.ReadDir(dir) // a directory that cannot be listed may still have files to follow
	has := func(name string) bool {
		_, found := slices.BinarySearchFunc(entries, name, func(e os.DirEntry, name string) int { return strings.Compare(e.Name(), name) })
		return found
	}
	for _, entry := range entries {
		if entry.IsDir() {
			subdirectories = append(subdirectories, entry.Name())
		}
		for _, o := range originsOf(entry.Name()) {
			if entry.Type().IsRegular() && (!onlyOrphans || !has(o.name)) {
				l[o.name] = append(l[o.name], rotatedPath{filepath.Join(dir, entry.Name()), o.clear})
			}
		}
	}
	return subdirectories
}
