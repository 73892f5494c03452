package format

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// Own returns what makes the user's own formats: one for a template of nginx or Apache, and one for a
// regular expression in Perl's syntax that has named groups. Either may be empty.
func Own(template, regex string) (own []func() Format, _ error) {
	if template != "" {
		t, err := parseTemplate(template)
		if err != nil {
			return nil, err
		}
		own = append(own, t.newFormat)
	}
	if regex != "" {
		r, err := compileRegex(regex)
		if err != nil {
			return nil, err
		}
		own = append(own, r.newFormat)
	}
	return own, nil
}

// isTracePart reports whether a line is blank, is indented, or is one of those that the stack traces of
// the usual languages do not indent.
func isTracePart(line []byte) bool {
	if len(line) == 0 || ascii.IsBlank(line[0]) || hasShape(line, "#0") || ascii.HasAnyPrefix(line,
		"Caused by: ", "Exception in thread ", "Traceback (", "During handling of the above ", "The above exception ",
		"panic: ", "goroutine ", "created by ", "[signal ", "Stack trace:", "--- End of ", "---> ") {
		return true
	}
	name := line[:ascii.Count(line, func(c byte) bool { return ascii.IsNameByte(c) || c == '$' || c == '/' })]
	switch ascii.At(line, len(name)) {
	case '(': // a call in Go
		return line[len(line)-1] == ')' && (bytes.IndexByte(name, '.') > 0 || string(name) == "panic")
	case ':', 0:
		return bytes.Contains(name, []byte("Error")) || bytes.Contains(name, []byte("Exception"))
	}
	return false
}
