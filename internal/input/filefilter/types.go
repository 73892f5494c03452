package filefilter

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/input/glob"
)

// Types are a set of file types, such as go and py.
type Types struct{ rules glob.Rules }

func (t *Types) has(name string) bool { return t.rules.Match(glob.Path{}, name, false) == glob.Matched }

// Add adds the built-in type with the given name.
func (t *Types) Add(name string) error { return t.AddFrom(nil, name) }

// AddFrom adds the type with the given name, which the user may have defined or extended.
func (t *Types) AddFrom(own TypeTable, name string) error {
	globs, err := own.globsOf(name)
	for _, pattern := range globs {
		t.rules.Add(pattern)
	}
	return err
}

// A TypeTable has the globs that a user has added to each type.
type TypeTable map[string][]string

func (t TypeTable) globsOf(name string) ([]string, error) {
	globs := append(BasicTypes.globsOf(name), t[name]...)
	if globs == nil {
		return nil, fmt.Errorf("unknown file type '%s'", name)
	}
	return globs, nil
}

// Define adds to a type, as NAME:GLOB or as NAME:include:TYPE,TYPE.
func (t TypeTable) Define(definition string) error {
	name, text, _ := strings.Cut(definition, ":")
	if name == "" || text == "" || strings.ContainsAny(name, "*. ") {
		return errors.New("it must be NAME:GLOB, such as web:*.{html,css}, or NAME:include:TYPE,TYPE")
	}
	if others, includes := strings.CutPrefix(text, "include:"); includes {
		for other := range strings.SplitSeq(others, ",") {
			globs, err := t.globsOf(other)
			if err != nil {
				return err
			}
			t[name] = append(t[name], globs...)
		}
		return nil
	}
	if strings.Contains(text, "/") || strings.HasPrefix(text, "!") {
		return errors.New("a type goes by the names of files, so its glob cannot have a slash or be negated")
	}
	t[name] = append(t[name], glob.Expand(text)...)
	return new(Globs).Add(text)
}

// TypeNames returns the names of the built-in file types.
func TypeNames() []string { return BasicTypes.Names() }

// Write writes a line for each file type, with its globs.
func (t TypeTable) Write(w io.Writer) {
	for _, name := range slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(TypeNames(), maps.Keys(t))))) {
		globs, _ := t.globsOf(name) // it is known
		fmt.Fprintf(w, "%s: %s\n", name, strings.Join(globs, ", "))
	}
}
