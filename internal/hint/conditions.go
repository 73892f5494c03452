package hint

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/logs"
	"github.com/sgrep/sgrep/internal/logs/condition"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// unmetCondition shows some values of the first field whose condition no sampled entry meets.
func unmetCondition(c *Command) string {
	for _, text := range c.conditions() {
		asked, err := condition.Parse(text)
		if err != nil || asked.Operator == condition.Exists || logs.BuiltinOf(asked.Path) == logs.TimeField || c.sampler().meets(text) {
			continue
		}
		values := c.sampler().valuesOf(asked.Path)
		if len(values) == 0 {
			continue
		}
		hint := fmt.Sprintf("%s has values such as %s", quote(asked.Path), list(values))
		if meant := c.sampler().meantCondition(&asked, values); meant != "" {
			hint += ": write --where " + quote(meant)
		}
		return hint
	}
	return ""
}

func (s *sampler) meets(text string) bool { return s.sampleSelects(s.anyLine(), s.reading(text)) }

// valuesOf returns those of a field in the samples, the most frequent first.
func (s *sampler) valuesOf(path string) []string {
	counts := make(map[string]int)
	s.eachValue([]string{path}, func(_ int, v *fields.Value) { counts[string(v.AppendText(nil))]++ })
	return slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
}

// eachValue visits the values that the samples have at some paths, with the index of the path.
func (s *sampler) eachValue(paths []string, visit func(int, *fields.Value)) {
	s.searchSamples(s.anyLine(), stage.Options{Fields: paths, Query: s.reading()}, stage.Sink{Line: func(line *delivery.Line) error {
		values, err := line.Fields()
		for i := range values {
			if values[i].Kind != fields.Missing {
				visit(i, &values[i])
			}
		}
		return err
	}})
}

// meantCondition returns the condition that was likely meant, or nothing.
func (s *sampler) meantCondition(asked *condition.Condition, values []string) string {
	path, value := asked.Path, string(asked.Value)
	if rest, found := strings.CutPrefix(value, "="); found && asked.Operator == condition.Matches && !asked.Negated {
		return path + "~" + rest
	}
	if asked.Operator != condition.Equal || asked.Negated || value == "" {
		return ""
	}
	unquoted := strings.Trim(value, "'")
	if at := slices.IndexFunc(values, func(v string) bool { return strings.EqualFold(v, unquoted) }); at >= 0 {
		return path + "=" + values[at]
	}
	hasLower := func(text string) bool { return text != strings.ToUpper(text) }
	isLevel := func(text string) bool { return level.OfName([]byte(text)) != level.None }
	switch digits := strings.TrimRight(value, "xX"); {
	case isLevel(value) && hasLower(value) && isLevel(values[0]) && !hasLower(values[0]): // a bad level may come only after the sample
		return path + "=" + strings.ToUpper(value)
	case isNumber(digits) && digits != value:
		return path + "~^" + digits + strings.Repeat(".", len(value)-len(digits)) + "$"
	case strings.ContainsAny(value, ",|"):
		choices := strings.FieldsFunc(value, func(r rune) bool { return r == ',' || r == '|' })
		for i, choice := range choices {
			choices[i] = escapeRegex(strings.TrimSpace(choice))
		}
		return path + "~^(" + strings.Join(choices, "|") + ")$"
	case strings.Contains(value, "*"):
		regex := "^" + strings.ReplaceAll(escapeRegex(strings.ReplaceAll(value, ".*", "*")), `\*`, ".*") + "$"
		return path + "~" + strings.TrimSuffix(strings.TrimPrefix(regex, "^.*"), ".*$")
	case !isNumber(value) && s.meets(path+"~"+escapeRegex(value)):
		return path + "~" + escapeRegex(value)
	}
	return ""
}

func escapeRegex(text string) string {
	var regex []byte
	for _, b := range []byte(text) {
		if strings.IndexByte(`\.+*?()|[{^$`, b) >= 0 {
			regex = append(regex, '\\')
		}
		regex = append(regex, b)
	}
	return string(regex)
}
