package output

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A Template is what is printed in place of a match.
type Template []templatePart

// A templatePart is some text, and then a group unless that is negative.
type templatePart struct {
	text  string
	group int
}

// ParseTemplate reads text in which $0 is the match, $1 or ${1} a group, and $$ a
// dollar sign. The patterns have the given number of groups.
func ParseTemplate(text string, groups int) (template Template, _ error) {
	for {
		before, rest, found := strings.Cut(text, "$")
		if !found {
			return append(template, templatePart{before, -1}), nil
		}
		text, found = strings.CutPrefix(rest, "$")
		if found {
			template = append(template, templatePart{before + "$", -1})
			continue
		}
		text = strings.TrimLeft(rest, "0123456789")
		number := rest[:len(rest)-len(text)]
		if inside, after, closed := strings.Cut(rest, "}"); closed && strings.HasPrefix(inside, "{") {
			number = inside[1:]
			text = after
		}
		group, err := strconv.ParseUint(number, 10, 31)
		switch {
		case err != nil:
			return nil, errors.New("a $ must start $1, ${1} or $$")
		case int(group) > groups:
			return nil, fmt.Errorf("the patterns have no group %d", group)
		}
		template = append(template, templatePart{before, int(group)})
	}
}

func (t Template) usesGroups() bool {
	return slices.ContainsFunc(t, func(part templatePart) bool { return part.group > 0 })
}
