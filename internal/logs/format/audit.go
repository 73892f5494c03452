package format

import (
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// MayBeEncoded reports whether a line may spell the value at a path as its bytes in upper-case
// hexadecimal. Linux's audit log does so for a text that has a blank, a quote or a byte outside ASCII.
func MayBeEncoded(path string) bool {
	path = strings.TrimPrefix(path, "msg.")
	return isAuditText(path) || isAuditArgument(path)
}

func isAuditText(name string) bool {
	switch name {
	case "acct", "cgroup", "cmd", "comm", "cwd", "data", "device", "dir", "exe", "file", "grp", "key", "name", "new_group", "ocomm",
		"path", "proctitle", "root_dir", "sw", "vm", "watch", "old-disk", "new-disk", "old-fs", "new-fs":
		return true
	}
	return false
}

// isAuditArgument is for a1, and for a1[0], which is a part of a long argument.
func isAuditArgument(name string) bool {
	rest := strings.TrimLeft(strings.TrimPrefix(name, "a"), "0123456789")
	return len(name) > 1 && name[0] == 'a' && ascii.IsDigit(name[1]) && (rest == "" || rest[0] == '[')
}
