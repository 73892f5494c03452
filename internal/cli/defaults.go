package cli

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/input/decode"
	"github.com/sgrep/sgrep/internal/sys/fsys"
)

// configVariable names the file of default flags.
const configVariable = "SGREP_CONFIG"

// readDefaults reads a file with one argument on each line.
func readDefaults(flags []flag, path string) ([]setting, error) {
	content, err := os.ReadFile(path)
	text := ""
	if err == nil {
		text, err = decodeAll(string(content), &decode.Options{Marks: true, GuessUTF16: true, SplitAtCR: true})
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %s: %s", configVariable, path, fsys.Describe(err))
	}
	n := normaliser{flags: flags}
	var numbers []int
	for i, line := range strings.Split(text, "\n") {
		if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "#") {
			n.args = append(n.args, line)
			numbers = append(numbers, i+1)
		}
	}
	for len(n.args) > 0 {
		origin := fmt.Sprintf("%s:%d", path, numbers[len(numbers)-len(n.args)])
		before := len(n.out)
		if err := n.defaultFlag(n.take()); err != nil {
			return nil, fmt.Errorf("%s: %s", origin, err.Error()) // which is not the command line's fault
		}
		for i := before; i < len(n.out); i++ {
			s := &n.out[i]
			s.origin = origin
			s.value, err = expandHome(s.flag, s.value)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", origin, err)
			}
		}
	}
	return n.out, nil
}

// expandHome puts the home directory in place of a ~/ that starts a path, as no shell has done that.
func expandHome(f *flag, value string) (string, error) {
	before := "" // the path
	switch f.arg {
	case "FILE", "DIR", "COMMAND":
	case "HEADER":
		before = "@"
	default:
		return value, nil
	}
	rest, found := strings.CutPrefix(value, before+"~/")
	if !found {
		return value, nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("%s: %w", value, err)
	}
	return before + strings.TrimSuffix(home, "/") + "/" + rest, nil
}

func (n *normaliser) defaultFlag(line string) error {
	if !isFlag(line) {
		return fmt.Errorf("%.60q is not a flag; patterns and files belong on the command line", line)
	}
	before := len(n.out)
	err := n.flag(line)
	if name, _, _ := strings.Cut(line, "="); strings.ContainsAny(name, " \t") && (err != nil || line[2] == ' ') {
		return fmt.Errorf("%.60q is more than one argument; write each on a line of its own, or as --name=value", line)
	}
	for _, s := range n.out[before:] {
		if slices.Contains([]string{"regexp", "file", "no-config", "update-index", "drop-index", "combine", "trace", "help", "version"}, s.flag.long) {
			return fmt.Errorf("%s cannot be a default", s.flag.name())
		}
		if strings.HasSuffix(s.flag.arg, "GLOB") && isMistakenGlob(s.value) {
			return fmt.Errorf("%.60q would match no file; a value has no quotes and no comment, and cannot be left out", s.value)
		}
	}
	return err
}

// isMistakenGlob reports whether a glob was written as for a shell, or is really the next flag.
func isMistakenGlob(value string) bool {
	return strings.HasSuffix(value, `"`) || strings.HasSuffix(value, "'") || strings.Contains(value, " # ") || strings.HasPrefix(value, "--")
}

// exclusiveFlags are the groups of flags in which one on the command line replaces all that are defaults.
// Elsewhere the later flag wins anyway, or the two add up.
func exclusiveFlags() [][]string {
	return [][]string{
		{"extended-regexp", "fixed-strings", "basic-regexp", "perl-regexp"},
		{"word-regexp", "line-regexp"},
		{"count", "count-matches", "files-with-matches", "files-without-match", "quiet"},
		{"heading", "vimgrep", "json"},
	}
}

func (c *commandLine) replaces(d setting) bool {
	f := d.flag
	if c.partsJSONFromRows(f.long) {
		return true
	}
	switch f.long {
	case "after-context", "before-context":
		return c.has(contextFlag)
	case "pre-glob":
		return c.has("pre")
	case "exclude", "exclude-from": // before --include, they would let all other files pass
		return c.has("include")
	case "type", "type-not":
		return slices.ContainsFunc(c.settings, func(s setting) bool { return s.flag.arg == f.arg && s.value == d.value })
	}
	return slices.ContainsFunc(exclusiveFlags(), func(group []string) bool { return slices.Contains(group, f.long) && slices.ContainsFunc(group, c.has) })
}

// partsJSONFromRows reports whether a default would make JSON of rows that are asked for as text, or
// rows of the lines that are asked for as JSON.
func (c *commandLine) partsJSONFromRows(long string) bool {
	rows := []string{"fields", "top", "histogram", "group-by", "calc", "templates", "list-fields"}
	return long == "json" && slices.ContainsFunc(rows, c.has) || slices.Contains(rows, long) && c.has("json")
}

// settingsAfter applies the command line after the defaults, but for those that it replaces or
// cannot go with.
func (p *parser) settingsAfter(defaults []setting) (*settings, error) {
	alone, err := (&parser{name: p.name, files: p.files, line: commandLine{settings: p.aboutDefaults()}}).settingsWith(defaults)
	if err != nil {
		return nil, err
	}
	if err := alone.conflict(); err != nil {
		return nil, fmt.Errorf("%s: %w", os.Getenv(configVariable), err)
	}
	kept := slices.DeleteFunc(slices.Clone(defaults), func(d setting) bool { return p.line.replaces(d) })
	s, err := p.settingsWith(kept)
	if err == nil && s.conflict() != nil {
		kept = p.compatible(kept)
		s, err = p.settingsWith(kept)
	}
	s.recursesByDefault = !slices.ContainsFunc([]string{"recursive", "dereference-recursive", "directories", "files"}, p.line.has)
	applied := inEffect(slices.Concat(kept, p.line.settings))
	for _, d := range defaults {
		s.defaults = append(s.defaults, defaultUse{setting: d, applied: slices.Contains(applied, d)})
	}
	return s, err
}

// aboutDefaults returns the part of the command line that changes what the defaults mean.
func (p *parser) aboutDefaults() []setting {
	return slices.DeleteFunc(slices.Clone(p.line.settings), func(s setting) bool { return s.flag.long != "type-add" && s.flag.undoes == nil })
}

// compatible returns the defaults that can go with the command line.
func (p *parser) compatible(defaults []setting) (kept []setting) {
	for _, d := range defaults {
		s, err := p.settingsWith(append(kept, d))
		if err != nil || s.conflict() == nil { // an error is for a type that a later default defines
			kept = append(kept, d)
		}
	}
	return kept
}

// A defaultUse is what has become of a default, for --explain.
type defaultUse struct {
	setting
	applied bool
}
