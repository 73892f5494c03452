package rg

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/output"
)

// Links says what URL a name links to.
type Links struct {
	// Host is the name of this machine. It must be set if [Links.NamesHost].
	Host string

	parts   []linkPart
	hasLine bool
}

// A linkPart is a text or a variable.
type linkPart struct {
	text     string
	variable variable
}

type variable uint8

const (
	noVariable variable = iota
	pathVariable
	lineVariable
	columnVariable
	hostVariable
	wslVariable
)

// linkAliases returns the formats that have a name, but for default and none.
func linkAliases() map[string]string {
	const editor, opener = "://file{path}:{line}:{column}", "://open?url=file://{path}&line={line}&column={column}"
	return map[string]string{
		"file": "file://{host}{path}", "kitty": "file://{host}{path}#{line}", "grep+": "grep+://{path}:{line}",
		"macvim": "mvim" + opener, "textmate": "txmt" + opener,
		"cursor": "cursor" + editor, "vscode": "vscode" + editor, "vscode-insiders": "vscode-insiders" + editor, "vscodium": "vscodium" + editor,
	}
}

// ParseLinks reads a URL with variables, or the name of one. It returns nil for none.
func ParseLinks(format string) (*Links, error) {
	switch format {
	case "", "none":
		return nil, nil
	case "default":
		format = "file"
	}
	if aliased, ok := linkAliases()[format]; ok {
		format = aliased
	}
	l := new(Links)
	err := l.parse(format)
	if err == nil {
		err = l.check(format)
	}
	if err != nil {
		return nil, fmt.Errorf("invalid hyperlink format: %w", err)
	}
	l.hasLine = l.has(lineVariable)
	return l, nil
}

func (l *Links) parse(format string) error {
	variables := map[string]variable{"path": pathVariable, "line": lineVariable, "column": columnVariable, "host": hostVariable, "wslprefix": wslVariable}
	for format != "" {
		plain := strings.IndexAny(format+"{", "{}")
		name, rest, closed := strings.Cut(format[1:], "}")
		var part linkPart
		switch {
		case plain > 0:
			part.text = format[:plain]
			rest = format[plain:]
		case strings.HasPrefix(format, "{{"), strings.HasPrefix(format, "}}"):
			part.text = format[:1]
			rest = format[2:]
		case format[0] == '}':
			return errors.New("unopened variable: found '}' without a corresponding '{' preceding it")
		case !closed:
			return errors.New("unclosed variable: found '{' without a corresponding '}' following it")
		case variables[name] == noVariable:
			return fmt.Errorf("invalid hyperlink format variable: '%s', choose from: path, line, column, host, wslprefix", name)
		default:
			part.variable = variables[name]
		}
		l.parts = append(l.parts, part)
		format = rest
	}
	return nil
}

func (l *Links) check(format string) error {
	const schemeCharacters = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz+-."
	switch afterScheme := strings.TrimLeft(format, schemeCharacters); {
	case !slices.ContainsFunc(l.parts, func(part linkPart) bool { return part.variable != noVariable }):
		names := strings.Join(slices.Sorted(maps.Keys(linkAliases())), ", ")
		return errors.New("at least a {path} variable is required in a hyperlink format, or otherwise use a valid alias: default, none, " + names)
	case !l.has(pathVariable):
		return errors.New("the {path} variable is required in a hyperlink format")
	case l.has(columnVariable) && !l.has(lineVariable):
		return errors.New("the hyperlink format contains a {column} variable, but no {line} variable is present")
	case afterScheme == format || !strings.HasPrefix(afterScheme, ":"):
		return errors.New("the hyperlink format must start with a valid URL scheme, i.e., [0-9A-Za-z+-.]+:") //nolint:revive,staticcheck // as ripgrep words it
	}
	return nil
}

func (l *Links) has(v variable) bool { return slices.Contains(l.parts, linkPart{variable: v}) }

// NamesHost reports whether the URLs have the name of this machine.
func (l *Links) NamesHost() bool { return l.has(hostVariable) }

// A target is an input that links lead to. Its file is looked up for the first link, on any thread.
type target struct {
	links  *Links
	path   string // empty if it is no file
	escape bool   // whether the output is a terminal

	lookUp  sync.Once
	encoded []byte // the real path, or nil if there is none
}

// open starts the link to a place in the input, and reports whether there is one.
func (t *target) open(out *output.Buffer, line, column int64) bool {
	if t.path == "" {
		return false
	}
	t.lookUp.Do(func() { t.encoded = encodedRealPath(t.path, t.escape) })
	if t.encoded == nil {
		return false
	}
	start := out.Printed()
	out.Add(output.LinkStart)
	for _, part := range t.links.parts {
		switch part.variable {
		case noVariable:
			out.Add(part.text)
		case pathVariable:
			out.AddBytes(t.encoded)
		case lineVariable:
			out.AddNumber(line)
		case columnVariable:
			out.AddNumber(column)
		case hostVariable:
			out.Add(t.links.Host)
		case wslVariable:
			if distribution, ok := os.LookupEnv("WSL_DISTRO_NAME"); ok {
				out.Add("wsl$/" + distribution)
			}
		}
	}
	out.Add(output.LinkEnd)
	out.Markup += out.Printed() - start
	return true
}

func closeLink(out *output.Buffer) { addMarkup(out, output.LinkStart+output.LinkEnd) }

// encodedRealPath leaves colons as they are, and bytes beyond ASCII unless a terminal would obey them.
func encodedRealPath(path string, escape bool) (encoded []byte) {
	if !filepath.IsAbs(path) {
		dir, err := os.Getwd()
		if err != nil {
			return nil
		}
		path = dir + string(filepath.Separator) + path // not cleaned, as .. may follow a symbolic link
	}
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return nil
	}
	for rest := "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"); rest != ""; {
		r, size := utf8.DecodeRuneInString(rest)
		if size == 1 {
			r = rune(rest[0])
		}
		if r == ':' || r >= utf8.RuneSelf && (!escape || !unicode.IsControl(r)) {
			encoded = append(encoded, rest[:size]...)
		} else {
			encoded = output.AppendPercentEncoded(encoded, rest[:size])
		}
		rest = rest[size:]
	}
	return encoded
}
