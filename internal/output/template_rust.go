package output

import (
	"strconv"
	"strings"

	"github.com/sgrep/sgrep/search"
)

// newRustTemplate reads text by the rules that go with ripgrep's syntaxes, under which none is a fault. A
// reference is the longest name after the $, so $1a is no group 1. One to a group that the pattern lacks
// is empty, and a $ that starts none stands for itself.
func newRustTemplate(text string, pattern *search.Pattern) (template Template) {
	for {
		before, rest, found := strings.Cut(text, "$")
		if !found {
			return append(template, templatePart{text: before})
		}
		part := templatePart{text: before}
		var name string
		name, text = cutRustReference(rest)
		switch number, err := strconv.ParseUint(name, 10, 32); {
		case name == "":
			part.text += "$"
			text = strings.TrimPrefix(rest, "$")
		case err != nil:
			part.groups, _ = pattern.GroupsNamed(name)
		case number <= uint64(pattern.Groups()):
			part.groups = []int{int(number)}
		}
		template = append(template, part)
	}
}

// cutRustReference parts the name or number of a group, which may be in braces, from the text after it.
func cutRustReference(text string) (name, rest string) {
	inside, braced := strings.CutPrefix(text, "{")
	rest = strings.TrimLeftFunc(inside, func(r rune) bool {
		return r == '_' || '0' <= r && r <= '9' || 'A' <= r && r <= 'Z' || 'a' <= r && r <= 'z'
	})
	name = inside[:len(inside)-len(rest)]
	if !braced {
		return name, rest
	}
	if after, closed := strings.CutPrefix(rest, "}"); closed {
		return name, after
	}
	return "", text
}
