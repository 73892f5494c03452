package output

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/search"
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

// Append appends the replacement of a match, until buf has limit bytes or a few more. Without a
// template, or if the groups cannot be found, that is the match itself.
func (t Template) Append(buf []byte, line *stage.Line, match search.Span, limit int) []byte {
	groups := []search.Span{match}
	if t.usesGroups() {
		groups = line.Groups(match)
	}
	if t == nil || groups == nil {
		return appendSpan(buf, line, match, limit)
	}
	for _, part := range t {
		buf = append(buf, part.text...)
		if part.group >= 0 {
			buf = appendSpan(buf, line, groups[part.group], limit)
		}
	}
	return buf
}

func appendSpan(buf []byte, line *stage.Line, span search.Span, limit int) []byte {
	for pos := span.Start; pos < span.End && len(buf) < limit; {
		part := line.From(pos)
		if len(part) == 0 {
			break // it cannot be read again, as the search will tell
		}
		part = part[:min(int64(len(part)), span.End-pos, int64(limit-len(buf)))]
		buf = append(buf, part...)
		pos += int64(len(part))
	}
	return buf
}
