package bucket

import (
	"cmp"
	"iter"
	"strings"
)

// A store lists keys by their bytes, and a walk goes by one name after another. The two differ where the name of a
// directory goes on with a byte that is less than a slash:
//
//	a store    a  a-b  a.txt  a/b  a0
//	a walk     a  a/b  a-b  a.txt  a0

// compareInWalk compares keys as if a slash were less than any other byte.
func compareInWalk(a, b string) int {
	for i := range min(len(a), len(b)) {
		switch {
		case a[i] == b[i]:
		case a[i] == '/':
			return -1
		case b[i] == '/':
			return 1
		default:
			return cmp.Compare(a[i], b[i])
		}
	}
	return cmp.Compare(len(a), len(b))
}

// overtakers yields the directories in a parent that a store would list after a key, and a walk would
// come to before it. The first in the walk comes first.
func overtakers(parent, key string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for i := len(parent); i < len(key) && key[i] != '/'; i++ {
			if key[i] < '/' && !yield(key[:i]+"/") {
				return
			}
		}
	}
}

// startsLike reports whether a key starts with the path of a directory, whatever comes in place of its last slash.
func startsLike(key, dir string) bool { return strings.HasPrefix(key, dir[:len(dir)-1]) }
