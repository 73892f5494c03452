package output

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/search"
)

// A Template is what is printed in place of a match.
type Template []templatePart

// A templatePart is some text, and then perhaps a group.
type templatePart struct {
	text   string
	name   string // of the group, if it is given by one
	groups []int  // its number; several groups may have one name
}

// NewTemplate reads text in which $0 is the match, $1 or ${1} a group of the pattern, $name or
// ${name} a named one, and $$ a dollar sign. A pattern in one of ripgrep's syntaxes has the rules of that.
func NewTemplate(text string, pattern *search.Pattern) (Template, error) {
	if syntax := pattern.Options().Syntax; syntax == search.Rust || syntax == search.RustFixed || syntax == search.PCRE2 {
		return newRustTemplate(text, pattern), nil
	}
	template, err := ParseTemplate(text, pattern.Groups())
	for i := 0; i < len(template) && err == nil; i++ {
		if part := &template[i]; part.name != "" {
			part.groups, err = pattern.GroupsNamed(part.name)
		}
	}
	return template, err
}

// ParseTemplate is [NewTemplate] for patterns with so many groups, but does not look the names up.
func ParseTemplate(text string, groups int) (template Template, _ error) {
	for {
		before, rest, found := strings.Cut(text, "$")
		if !found {
			return append(template, templatePart{text: before}), nil
		}
		text, found = strings.CutPrefix(rest, "$")
		if found {
			template = append(template, templatePart{text: before + "$"})
			continue
		}
		var reference string
		reference, text = cutReference(rest)
		number, err := strconv.ParseUint(reference, 10, 31)
		switch {
		case reference == "":
			return nil, errors.New("a $ must start $1, ${1}, ${name} or $$")
		case err != nil:
			template = append(template, templatePart{text: before, name: reference})
		case int(number) > groups:
			return nil, fmt.Errorf("the patterns have no group %d", number)
		default:
			template = append(template, templatePart{text: before, groups: []int{int(number)}})
		}
	}
}

// cutReference parts the number or name of a group from the text after it.
func cutReference(text string) (reference, rest string) {
	if inside, after, closed := strings.Cut(text, "}"); closed && strings.HasPrefix(inside, "{") {
		return inside[1:], after
	}
	rest = strings.TrimLeft(text, "0123456789")
	if rest == text {
		rest = strings.TrimLeftFunc(text, func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) })
	}
	return text[:len(text)-len(rest)], rest
}

// group returns the number of the part's group in a match, or -1 if it has none. Of several with one
// name, that is the first that is not empty.
func (p *templatePart) group(spans []search.Span) (number int) {
	number = -1
	for _, number = range p.groups {
		if spans[number].Start < spans[number].End {
			break
		}
	}
	return number
}

func (t Template) usesGroups() bool {
	return slices.ContainsFunc(t, func(part templatePart) bool { return len(part.groups) > 0 && part.groups[0] > 0 })
}

// Append appends the replacement of a match, until buf has limit bytes or a few more. Without a
// template, or if the groups cannot be found, that is the match itself.
func (t Template) Append(buf []byte, line *delivery.Line, match search.Span, limit int) []byte {
	groups := []search.Span{match}
	if t.usesGroups() {
		groups = line.Groups(match)
	}
	if t == nil || groups == nil {
		return appendSpan(buf, line, match, limit)
	}
	for _, part := range t {
		buf = append(buf, part.text...)
		if n := part.group(groups); n >= 0 {
			buf = appendSpan(buf, line, groups[n], limit)
		}
	}
	return buf
}

func appendSpan(buf []byte, line *delivery.Line, span search.Span, limit int) []byte {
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
