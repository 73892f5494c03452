package hint

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/fields"
)

// The bounds on the names that are tried.
const (
	maxNames    = 8 * fields.MaxPaths
	maxNameSize = 100
)

// formatNames are those that formats give to the parts of a line, and that the line does not spell.
const formatNames = "time level status method path message host user bytes referer agent request protocol ident " +
	"client vhost url app pid tid facility severity stream file line"

// missingField names the field that is nearest to the first which the input lacks.
func missingField(c *Command) string {
	present := c.sampler().present(c.Lacking) // in another input
	for _, path := range c.Lacking {
		if slices.Contains(present, path) {
			continue
		}
		names := c.sampler().present(c.sampler().possibleNames())
		if near := nearestField(path, names); near != "" {
			return fmt.Sprintf("the field nearest to %s is %s", quote(path), quote(near))
		}
		if builtin := "@" + strings.ToLower(path); len(c.sampler().present([]string{builtin})) > 0 {
			return fmt.Sprintf("in place of %s, write %s, which sgrep finds in any format", quote(path), quote(builtin))
		}
		if len(names) > 0 {
			return "the input has fields such as " + list(names)
		}
	}
	return ""
}

// present returns those of some paths that any sampled entry has.
func (s *sampler) present(paths []string) (found []string) {
	for some := range slices.Chunk(paths, fields.MaxPaths) {
		seen := make([]bool, len(some))
		s.eachValue(some, func(i int, _ *fields.Value) { seen[i] = true })
		for i, path := range some {
			if seen[i] {
				found = append(found, path)
			}
		}
	}
	return found
}

// nearestField tries a slip of the finger, then a longer or shorter path, and then another word for the same.
func nearestField(path string, names []string) string {
	if near := nearest(path, slices.Concat(names, []string{"@time", "@level", "@message", "@file"})); near != "" && near != "@"+path {
		return near
	}
	words := strings.FieldsFunc(strings.ToLower(path), partsWords)
	for _, word := range slices.Backward(words) {
		for _, name := range names {
			if slices.Contains(strings.FieldsFunc(strings.ToLower(name), partsWords), word) {
				return name
			}
		}
	}
	groups := []string{"level lvl severity levelname loglevel priority", "message msg", "time ts timestamp @timestamp", "path url uri", "host ip client"}
	for _, group := range groups {
		same := strings.Fields(group)
		at := slices.IndexFunc(names, func(name string) bool { return slices.Contains(same, strings.ToLower(name)) })
		if at >= 0 && slices.Contains(same, strings.Join(words, "")) {
			return names[at]
		}
	}
	return ""
}

// possibleNames returns whatever may be the name of a field. The parsers look only for the paths that they are
// given, so they cannot list the names, but they can tell which of these are real.
func (s *sampler) possibleNames() []string {
	var names, fixed nameList
	query := s.reading()
	fixed.addWords(formatNames + " " + query.Format + " " + query.Parse)
	for _, sample := range s.sampled() {
		first, _, _ := bytes.Cut(sample.text, []byte("\n"))
		for line := range bytes.Lines(sample.text) {
			names.addKeys(line)
		}
		names.addColumns(string(first))
	}
	for _, name := range fixed {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// A nameList has each name once, in the order in which they have come.
type nameList []string

func (l *nameList) add(name string) {
	if name != "" && len(name) <= maxNameSize && len(*l) < maxNames && !slices.Contains(*l, name) {
		*l = append(*l, name)
	}
}

func (l *nameList) addWords(text string) {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r != '_' && partsWords(r) }) {
		l.add(word)
	}
}

func (l *nameList) addColumns(header string) {
	for cell := range strings.FieldsFuncSeq(header, func(r rune) bool { return strings.ContainsRune(",;|\t", r) }) {
		l.add(strings.Trim(cell, "\" \r"))
	}
}

// addKeys takes those of logfmt and JSON, and the columns that a W3C or Zeek log names.
func (l *nameList) addKeys(line []byte) {
	if bytes.HasPrefix(line, []byte("#Fields")) || bytes.HasPrefix(line, []byte("#fields")) {
		for column := range bytes.FieldsSeq(line) {
			l.add(string(column))
		}
	}
	for pairs := fields.ScanLogfmt(line); pairs.Next(); {
		l.add(string(pairs.Name))
	}
	if start := bytes.IndexByte(line, '{'); start >= 0 {
		l.addMembers(line[start:], true)
	}
}

// addMembers takes the paths of an object. If it may be a wrapper's, it looks into its strings too.
func (l *nameList) addMembers(object []byte, mayWrap bool) {
	var path []string
	for members := fields.ScanJSON(object); members.NextNamed(); {
		for len(path) < members.Depth {
			path = append(path, "") // an array has no name
		}
		path = append(path[:max(members.Depth-1, 0)], string(members.Name))
		l.add(strings.Join(slices.DeleteFunc(slices.Clone(path), func(name string) bool { return name == "" }), "."))
		if v := &members.Value; mayWrap && v.Kind == fields.String && bytes.HasPrefix(v.Raw(), []byte("{")) {
			l.addMembers(v.AppendText(nil), false)
		}
	}
}
