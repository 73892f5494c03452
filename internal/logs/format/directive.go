package format

import (
	"errors"
	"fmt"
	"strings"
)

// An argument is a word of a directive in a server's configuration.
type argument struct {
	text   string // without its quotes and escapes
	quoted bool
}

// splitDirective takes a directive of nginx or Apache apart. It ends with the text, or at a semicolon.
func splitDirective(text string) (arguments []argument, _ error) {
	for {
		text = strings.TrimLeft(text, " \t\r\n")
		switch {
		case text == "":
			return arguments, nil
		case text[0] == '#', strings.HasPrefix(text, "\\\n"), strings.HasPrefix(text, "\\\r\n"):
			_, text, _ = strings.Cut(text, "\n")
		case text[0] == ';':
			if more, err := splitDirective(strings.TrimLeft(text, ";")); err != nil || len(more) > 0 {
				return nil, errors.New("the template has more text after its semicolon: give only one directive")
			}
			return arguments, nil
		case text[0] == '"' || text[0] == '\'':
			end := closingQuote(text)
			if end < 0 {
				return nil, fmt.Errorf("the template has no closing quote for %.20q", text)
			}
			arguments = append(arguments, argument{unescapeArgument(text[1:end]), true})
			text = text[end+1:]
		default:
			end := strings.IndexAny(text+" ", " \t\r\n;")
			arguments = append(arguments, argument{unescapeArgument(text[:end]), false})
			text = text[end:]
		}
	}
}

// closingQuote returns the index of the quote that matches text[0], or -1.
func closingQuote(text string) int {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case text[0]:
			return i
		case '\\':
			i++
		}
	}
	return -1
}

// unescapeArgument also joins the lines that a backslash continues, as Apache does.
func unescapeArgument(text string) string {
	return strings.NewReplacer(`\"`, `"`, `\'`, `'`, `\\`, `\`, `\t`, "\t", `\r`, "\r", `\n`, "\n", "\\\n", "", "\\\r\n", "").Replace(text)
}

// startsWithWord reports whether the first word of a text is a directive's name, in any case. Comments may come before it.
func startsWithWord(text, name string) bool {
	for line := range strings.Lines(text) {
		if words := strings.Fields(line); len(words) > 0 && words[0][0] != '#' {
			return strings.EqualFold(words[0], name)
		}
	}
	return false
}
