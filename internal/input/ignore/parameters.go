package ignore

import (
	"iter"
	"strings"
)

// parseParameters yields the settings that git -c hands to the programs that it runs. Each is
// 'key'='value', 'key'= if it has no value, or from an older git 'key=value'.
func parseParameters(text string) iter.Seq[variable] {
	return func(yield func(variable) bool) {
		for rest := text; strings.HasPrefix(rest, "'"); rest = strings.TrimLeft(rest, " ") {
			var key, value string
			var hasValue bool
			key, rest = cutShellWord(rest)
			if after, split := strings.CutPrefix(rest, "="); split {
				hasValue = strings.HasPrefix(after, "'")
				value, rest = cutShellWord(after)
			} else {
				key, value, hasValue = strings.Cut(key, "=")
			}
			if !yield(variable{key: foldKey(key), value: value, bare: !hasValue}) {
				return
			}
		}
	}
}

// cutShellWord takes text in single quotes, and the characters that a backslash escapes between such.
func cutShellWord(text string) (word, rest string) {
	var unquoted strings.Builder
	for {
		switch {
		case strings.HasPrefix(text, "'"):
			var part string
			part, text, _ = strings.Cut(text[1:], "'")
			unquoted.WriteString(part)
		case len(text) > 1 && text[0] == '\\':
			unquoted.WriteByte(text[1])
			text = text[2:]
		default:
			return unquoted.String(), text
		}
	}
}
