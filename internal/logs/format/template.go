package format

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// A template is how the user's web server writes a line. All threads share it.
type template struct {
	start     []byte // the text before the first variable
	variables []variable
	unescaped bool // whether values are written as they are, with any quotes and backslashes
}

// A variable is a part of a template that is another in each line.
type variable struct {
	name   string
	label  string // the name that the template has before it, as in rt=$request_time
	role   role
	class  class
	blanks int    // how many runs of them it has at least
	after  []byte // the text up to the next variable
}

// A class is a set of values that a variable may have.
type class uint8

const (
	anyText      class = iota
	oneWord            // without blanks
	hostName           // or an address
	decimal            // or a dash
	list               // of words, with ", " or " : " between them
	statusCode         // three digits
	pathText           // it starts with a slash
	questionMark       // or nothing
	markedQuery        // a question mark and a query, or nothing
	timeText           // it starts with a digit
)

// parseTemplate takes a format of nginx or Apache, by itself or as a directive.
func parseTemplate(text string) (*template, error) {
	var t template
	var err error
	text = strings.Trim(text, "\r\n")
	switch {
	case isApacheDirective(text), !hasNginxVariable(text) && strings.Contains(text, "%"):
		err = t.readApache(text)
	default:
		err = t.readNginx(text)
	}
	if err == nil {
		err = t.finish()
	}
	return &t, err
}

func (t *template) addText(text string) { *t.end() = append(*t.end(), text...) }

// end returns the text after the last variable.
func (t *template) end() *[]byte {
	if len(t.variables) == 0 {
		return &t.start
	}
	return &t.variables[len(t.variables)-1].after
}

func (t *template) addVariable(v variable) {
	before := bytes.TrimSuffix(*t.end(), []byte{'"'})
	if before, ok := bytes.CutSuffix(before, []byte{'='}); ok {
		start := len(before)
		for start > 0 && ascii.IsNameByte(before[start-1]) {
			start--
		}
		v.label = string(before[start:])
	}
	t.variables = append(t.variables, v)
}

// finish checks that lines can be read by the template.
func (t *template) finish() error {
	if len(t.variables) == 0 {
		return errors.New("the template has no variable, such as nginx's $status or Apache's %>s")
	}
	*t.end() = bytes.TrimRight(*t.end(), "\r\n")
	before := t.start
	for i := range t.variables {
		v := &t.variables[i]
		if bytes.IndexByte(before, '\n') >= 0 || bytes.IndexByte(v.after, '\n') >= 0 {
			return errors.New("the template has a line end in it, and an entry must be one line")
		}
		if len(v.after) == 0 && i+1 < len(t.variables) && !v.class.canPrecede(t.variables[i+1].class) {
			return fmt.Errorf("the template has nothing between %s and %s, so they cannot be told apart", v.name, t.variables[i+1].name)
		}
		if bytes.HasSuffix(before, []byte{'"'}) && ascii.At(v.after, 0) == '"' {
			v.class = v.class.inQuotes()
		}
		// A request that is not valid may have no blanks, and then only a status can show its end.
		if ascii.At(v.after, 0) != ' ' || v.role == asRequest && i+1 < len(t.variables) && t.variables[i+1].class == statusCode {
			v.blanks = 0
		}
		before = v.after
	}
	return nil
}

// canPrecede reports whether it shows where a value ends, if one of another class follows it at once.
func (c class) canPrecede(next class) bool {
	switch c {
	case statusCode, questionMark:
		return true
	case hostName, decimal:
		return next == pathText
	case pathText:
		return next == questionMark || next == markedQuery
	default:
		return false
	}
}

// inQuotes returns the class for a value that the quotes alone delimit. A client may send any text as its host.
func (c class) inQuotes() class {
	if c == oneWord || c == hostName || c == list {
		return anyText
	}
	return c
}
