package filefilter

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/sgrep/sgrep/internal/input/glob"
)

// allTypes is the name that stands for every type.
const allTypes = "all"

var errTypeDefinition = errors.New("invalid definition (format is type:glob, e.g., html:*.html)")

// EditedTypes are the wide catalogue with a user's changes. Their globs are [glob.Extended].
type EditedTypes struct {
	edited map[string][]string // all globs of each type that has been changed
}

func (t *EditedTypes) globsOf(name string) []string {
	if globs, ok := t.edited[name]; ok {
		return globs
	}
	return WideTypes.globsOf(name)
}

func (t *EditedTypes) set(name string, globs []string) {
	if t.edited == nil {
		t.edited = make(map[string][]string)
	}
	t.edited[name] = globs
}

// Clear removes a type.
func (t *EditedTypes) Clear(name string) { t.set(name, nil) }

// Define adds to a type, as NAME:GLOB or as NAME:include:TYPE,TYPE.
func (t *EditedTypes) Define(definition string) error {
	name, text, _ := strings.Cut(definition, ":")
	isForeign := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsNumber(r) }
	others, includes := strings.CutPrefix(text, "include:")
	if name == "" || name == allTypes || strings.ContainsFunc(name, isForeign) || others == "" || strings.Contains(others, ":") {
		return errTypeDefinition
	}
	if !includes {
		t.set(name, append(t.globsOf(name), text))
		return nil
	}
	for other := range strings.SplitSeq(others, ",") {
		globs := t.globsOf(other)
		if globs == nil {
			return errTypeDefinition
		}
		t.set(name, append(t.globsOf(name), globs...))
	}
	return nil
}

// all returns the globs of each type. Those of one that has been removed are nil.
func (t *EditedTypes) all() map[string][]string {
	types := make(map[string][]string)
	for name, globs := range WideTypes.all() {
		types[name] = strings.Fields(globs)
	}
	maps.Copy(types, t.edited)
	return types
}

// Write writes a line for each type, with its globs in order.
func (t *EditedTypes) Write(w io.Writer) error {
	var text []byte
	types := t.all()
	for _, name := range slices.Sorted(maps.Keys(types)) {
		if globs := types[name]; globs != nil {
			text = fmt.Appendf(text, "%s: %s\n", name, strings.Join(slices.Sorted(slices.Values(globs)), ", "))
		}
	}
	_, err := w.Write(text)
	return err
}

// A TypeChoice is a list of types that are wanted or not. The last that has a file decides on it. If
// any is wanted, a file that none has is left out.
type TypeChoice struct {
	rules    glob.Rules
	required bool
}

// Add adds the type with a name, or all types.
func (c *TypeChoice) Add(from *EditedTypes, name string, wanted bool) error {
	globs := from.globsOf(name)
	if name == allTypes {
		globs = slices.Concat(slices.Collect(maps.Values(from.all()))...)
		slices.Sort(globs)
		globs = slices.Compact(globs)
	}
	if globs == nil {
		return fmt.Errorf("unrecognized file type: %s", name)
	}
	c.required = c.required || wanted
	verdict := glob.Negated
	if wanted {
		verdict = glob.Matched
	}
	for _, pattern := range globs {
		if err := c.rules.AddName(pattern, verdict); err != nil {
			return err
		}
	}
	return nil
}
