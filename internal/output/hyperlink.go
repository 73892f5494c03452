package output

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// A terminal takes what is between these two and a closing LinkStart and LinkEnd for a link (OSC 8).
const (
	LinkStart = "\x1b]8;;"
	LinkEnd   = "\x1b\\"
)

// A LinkFormat says what URL a name links to.
type LinkFormat struct {
	parts []string // text, and the placeholders {path}, {line} and {column}
	dir   string   // the working directory
}

// ParseLinkFormat reads file, vscode, or a URL with the placeholders {path}, {line}, {column} and {host}.
func ParseLinkFormat(format string) (*LinkFormat, error) {
	switch format {
	case "file":
		format = "file://{host}{path}"
	case "vscode":
		format = "vscode://file{path}:{line}:{column}"
	}
	scheme, _, _ := strings.Cut(format, "{")
	printable := !strings.ContainsFunc(format, func(r rune) bool { return r <= ' ' || r > '~' })
	if !strings.Contains(format, "{path}") || !strings.Contains(scheme, ":") || !printable {
		return nil, errors.New("it must be file, vscode, or a URL in printable ASCII with {path}, such as editor://open{path}:{line}:{column}")
	}
	dir, err := os.Getwd()
	f := &LinkFormat{dir: dir}
	for part := range strings.SplitSeq(strings.NewReplacer("{", " {", "}", "} ").Replace(format), " ") {
		switch {
		case part == "{host}":
			host, _ := os.Hostname() // a file URL may have none
			part = string(AppendPercentEncoded(nil, host))
		case strings.ContainsAny(part, "{}") && part != "{path}" && part != "{line}" && part != "{column}":
			return nil, fmt.Errorf("%s is none of {path}, {line}, {column} and {host}", part)
		}
		f.parts = append(f.parts, part)
	}
	return f, err
}

// A link is a format for one input.
type link struct {
	format *LinkFormat // nil if the input has no link
	path   []byte      // absolute, and percent-encoded
}

func (l *link) set(format *LinkFormat, path string) {
	l.format = format
	if format == nil || path == "" {
		l.format = nil
		return
	}
	if !filepath.IsAbs(path) {
		path = l.absolute(path)
	}
	l.path = AppendPercentEncoded(l.path[:0], "/"+strings.TrimPrefix(filepath.ToSlash(path), "/"))
}

// absolute leaves .. to the system, as a directory on the way may be a symbolic link.
func (l *link) absolute(path string) string {
	path = l.format.dir + string(filepath.Separator) + path
	if !strings.Contains(path, "..") {
		return filepath.Clean(path)
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

// open starts the link to a place in the input.
func (l *link) open(out *Buffer, line, column int64) {
	if l.format == nil {
		return
	}
	out.Add(LinkStart)
	for _, part := range l.format.parts {
		switch part {
		case "{path}":
			out.AddBytes(l.path)
		case "{line}":
			out.AddNumber(max(line, 1))
		case "{column}":
			out.AddNumber(max(column, 1))
		default:
			out.Add(part)
		}
	}
	out.Add(LinkEnd)
}

func (l *link) close(out *Buffer) {
	if l.format != nil {
		out.Add(LinkStart + LinkEnd)
	}
}

// AppendPercentEncoded leaves only the bytes that are safe in any part of a URL, and slashes.
func AppendPercentEncoded(buf []byte, text string) []byte {
	for _, c := range []byte(text) {
		if letter := c|0x20 >= 'a' && c|0x20 <= 'z'; letter || strings.IndexByte("0123456789-._~/", c) >= 0 {
			buf = append(buf, c)
		} else {
			buf = fmt.Appendf(buf, "%%%02X", c)
		}
	}
	return buf
}
