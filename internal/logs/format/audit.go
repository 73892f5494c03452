package format

import (
	"bytes"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
)

// MayBeEncoded reports whether a line may spell the value at a path as its bytes in upper-case
// hexadecimal. Linux's audit log does so for a text that has a blank, a quote or a byte outside ASCII.
// A space in the value may be 00 there.
func MayBeEncoded(path string) bool {
	return isAuditText(path) || isAuditArgument(path)
}

func isAuditText(name string) bool {
	switch name {
	case "acct", "cgroup", "cmd", "comm", "cwd", "data", "device", "dir", "exe", "file", "grp", "key", "name", "new_group", "ocomm",
		"path", "proctitle", "profile", "info", "invalid_context", "root_dir", "sw", "vm", "watch",
		"old-chardev", "new-chardev", "old-disk", "new-disk", "old-fs", "new-fs", "old-net", "new-net", "old-rng", "new-rng":
		return true
	}
	return false
}

// isAuditArgument is for a1, and for a1[0], which is a part of a long argument.
func isAuditArgument(name string) bool {
	rest := strings.TrimLeft(strings.TrimPrefix(name, "a"), "0123456789")
	return len(name) > 1 && name[0] == 'a' && ascii.IsDigit(name[1]) && (rest == "" || rest[0] == '[')
}

// isAudit looks for the stamp of a record, such as audit(1772373605.123:45). The output of ausearch -i
// has a date there, and its values are decoded already.
func isAudit(line []byte) bool {
	head := line[:min(len(line), maxPrefix)]
	for {
		i := bytes.IndexByte(head, '(')
		if i < 0 {
			return false
		}
		stamp := head[i+1:]
		if bytes.HasSuffix(head[:i], []byte("audit")) {
			return ascii.At(stamp, ascii.Digits(stamp)) == '.'
		}
		head = stamp
	}
}

// putAudit reads a record, and the names that auditd may have added after a group separator.
func putAudit(set *fields.Set, line []byte) {
	hasArguments := bytes.Contains(line, []byte(" argc=")) // in other records, a0 to a3 are numbers
	for part := range bytes.SplitSeq(line, []byte{0x1d}) {
		putAuditPairs(set, part, hasArguments, true)
	}
}

func putAuditPairs(set *fields.Set, text []byte, hasArguments, outermost bool) {
	pairs := fields.ScanLogfmt(text)
	pairs.Verbatim = true
	for pairs.Next() {
		name, v := bytes.TrimPrefix(pairs.Name, []byte{'('}), pairs.Value
		switch raw := v.Raw(); {
		case v.Kind == fields.Missing:
			continue
		case outermost && isQuotedMessage(&pairs):
			set.Put(name, v)
			putAuditPairs(set, bytes.TrimSuffix(raw, []byte{')'}), false, false) // older versions of PAM end with (a=1, b=2)
			continue
		case v.Kind == fields.Bare && !outermost && bytes.HasSuffix(raw, []byte{','}):
			v = v.Part(raw[:len(raw)-1])
		case v.Kind == fields.Bare && isHex(raw) && (isAuditText(string(name)) || hasArguments && isAuditArgument(string(name))):
			v = fields.Hex(raw)
		}
		set.Put(name, v)
	}
}

// isQuotedMessage is for msg='…', where a program other than the kernel has its pairs.
func isQuotedMessage(pair *fields.Logfmt) bool {
	return pair.Value.Kind == fields.String && string(pair.Name) == "msg" && pair.Rest()[0] == '\''
}

func isHex(text []byte) bool {
	return len(text) > 0 && len(text)%2 == 0 && ascii.Count(text, func(c byte) bool { return ascii.IsDigit(c) || c-'A' < 6 }) == len(text)
}
