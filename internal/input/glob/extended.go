package glob

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// An Extended is the dialect of ripgrep's globs. It differs from git's in these ways:
//
//   - Braces list choices, and may be nested: *.{c,h}.
//   - In brackets, a backslash and [:alpha:] are not special.
//   - Only two stars stand for any directories, and never three.
//   - A pattern that is not well formed is an error.
type Extended struct {
	AnyCase      bool // whether ASCII letters match in either case
	OpenBrackets bool // whether a [ without a ] stands for itself
}

// A SyntaxError tells why a pattern of the extended dialect is not well formed. Programs read its wording.
type SyntaxError struct {
	Pattern string
	Cause   error
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("error parsing glob '%s': %v", e.Pattern, e.Cause)
}

var (
	errOpenBracket = errors.New("unclosed character class; missing ']'")
	errOpenBrace   = errors.New("unclosed alternate group; missing '}' (maybe escape '{' with '[{]'?)")
	errStrayBrace  = errors.New("unopened alternate group; missing '{' (maybe escape '}' with '[}]'?)")
	errLastEscape  = errors.New(`dangling '\'`)
)

// IsRule reports whether a line of the extended dialect is neither blank nor a comment.
func IsRule(line string) bool { return !strings.HasPrefix(line, "#") && strings.TrimSpace(line) != "" }

// AddLine adds a line of an ignore file in the extended dialect.
func (r *Rules) AddLine(line string, dialect Extended) error {
	if !IsRule(line) {
		return nil
	}
	if !strings.HasSuffix(line, `\ `) {
		line = strings.TrimRightFunc(line, unicode.IsSpace)
	}
	pattern, negated := strings.CutPrefix(line, "!")
	pattern, anchored := strings.CutPrefix(pattern, "/")
	pattern, onlyDirs := strings.CutSuffix(pattern, "/")
	if onlyDirs {
		pattern = strings.TrimSuffix(pattern, `\`)
	}
	before, after := anyDirs+"/", ""
	switch {
	case anchored || strings.Contains(pattern, "/"):
		before = "/"
	case pattern == "":
		pattern = "*"
	}
	if negated {
		before = "!" + before
	}
	if onlyDirs {
		after = "/"
	}
	if err := r.addChoices(before, pattern, after, dialect); err != nil {
		return &SyntaxError{Pattern: line, Cause: err}
	}
	return nil
}

// AddName adds a pattern of the extended dialect that is for names alone, so that no ! or # is special.
func (r *Rules) AddName(pattern string, verdict Verdict) error {
	before := "/"
	if verdict == Negated {
		before = "!/"
	}
	if err := r.addChoices(before, pattern, "", Extended{}); err != nil {
		return &SyntaxError{Pattern: pattern, Cause: err}
	}
	return nil
}

// addChoices adds a rule for each choice that a pattern's braces give, between two texts in git's dialect.
func (r *Rules) addChoices(before, pattern, after string, dialect Extended) error {
	choices, err := dialect.expand(pattern)
	cases := exactCase
	if dialect.AnyCase {
		cases = anyCase
	}
	for _, choice := range choices {
		if choice != "" && !strings.HasSuffix(choice, "/") { // no path is empty or ends so
			r.add(before+choice+after, cases)
		}
	}
	return err
}

// expand returns patterns in git's dialect that together match what a pattern does.
func (d Extended) expand(pattern string) ([]string, error) {
	switch {
	case strings.Contains(pattern, anyDirsMark):
		return nil, nil
	case !strings.ContainsAny(pattern, `{}[\`) && !strings.Contains(pattern, anyDirs):
		return []string{pattern}, nil
	}
	e := expander{Extended: d, rest: pattern, most: max(MaxExpansions, len(pattern))}
	choices, err := e.sequence()
	for i, choice := range choices {
		for strings.Contains(choice, anyDirs) {
			choice = strings.ReplaceAll(choice, anyDirs, "*")
		}
		choices[i] = strings.ReplaceAll(choice, anyDirsMark, anyDirs)
	}
	return choices, err
}

// anyDirsMark stands for ** during an expansion, which may put two single stars side by side. No name has it.
const anyDirsMark = "\x00"

// An expander reads one pattern.
type expander struct {
	Extended
	rest  string
	depth int // of the braces that are open
	most  int // choices; each pair of braces multiplies them, but a plain list of any length fits
}

// atEnd reports whether a text starts with the end of the pattern, or of a choice.
func (e *expander) atEnd(text string) bool {
	return text == "" || e.depth > 0 && (text[0] == ',' || text[0] == '}')
}

// sequence reads up to the end of the pattern or of a choice.
func (e *expander) sequence() (_ []string, err error) {
	starts, plain := []string{""}, []byte(nil)
	for first := true; !e.atEnd(e.rest); first = false {
		if e.rest[0] != '{' {
			plain, err = e.appendItem(plain, first)
		} else {
			starts, err = e.braces(starts, string(plain))
			plain = plain[:0]
		}
		if err != nil {
			return nil, err
		}
	}
	return joinAll(starts, string(plain), []string{""}), nil
}

// braces reads a pair of them, and returns each start with a text and each of their choices.
func (e *expander) braces(starts []string, text string) ([]string, error) {
	var choices []string
	e.depth++
	for e.rest != "" && e.rest[0] != '}' {
		e.rest = e.rest[1:] // the brace or a comma
		more, err := e.sequence()
		if err != nil {
			return nil, err
		}
		if len(more) > 1 || more[0] != "" { // an empty choice is left out
			choices = append(choices, more...)
		}
		if len(starts)*len(choices) > e.most {
			return nil, fmt.Errorf("its braces make more than %d globs", e.most)
		}
	}
	if e.rest == "" {
		return nil, errOpenBrace
	}
	e.rest = e.rest[1:]
	e.depth--
	if choices == nil {
		choices = []string{""}
	}
	return joinAll(starts, text, choices), nil
}

func joinAll(starts []string, middle string, ends []string) []string {
	joined := make([]string, 0, len(starts)*len(ends))
	for _, start := range starts {
		for _, end := range ends {
			joined = append(joined, start+middle+end)
		}
	}
	return joined
}

// appendItem reads anything but braces. It may be the first of a pattern or a choice.
func (e *expander) appendItem(plain []byte, first bool) (_ []byte, err error) {
	c := e.rest[0]
	e.rest = e.rest[1:]
	switch {
	case c == '}':
		return nil, errStrayBrace
	case c == '[':
		return e.appendBracket(plain)
	case c == '\\' && e.rest == "":
		return nil, errLastEscape
	case c == '\\':
		c = e.rest[0]
		e.rest = e.rest[1:]
		return appendLiteral(plain, c), nil
	case c == '*' && strings.HasPrefix(e.rest, "*"):
		e.rest = e.rest[1:]
		startsPart := first || len(plain) > 0 && plain[len(plain)-1] == '/'
		if startsPart && (e.atEnd(e.rest) || e.rest[0] == '/') {
			return append(plain, anyDirsMark...), nil
		}
	}
	return append(plain, c), nil
}

func appendLiteral(plain []byte, c byte) []byte {
	if strings.IndexByte(special, c) >= 0 {
		return append(plain, '[', '\\', c, ']')
	}
	return append(plain, c)
}

// appendBracket reads what follows a [.
func (e *expander) appendBracket(plain []byte) ([]byte, error) {
	items, opening := e.rest, "["
	if strings.IndexAny(items, "!^") == 0 {
		items = items[1:]
		opening = "[!"
	}
	end := strings.IndexByte(items[min(1, len(items)):], ']') + 1 // a first one is a member
	switch {
	case end == 0 && e.OpenBrackets:
		return appendLiteral(plain, '['), nil
	case end == 0:
		return nil, errOpenBracket
	}
	e.rest = items[end+1:]
	members, err := membersOf(items[:end])
	plain = append(plain, opening...)
	for c, isMember := range members {
		if isMember && c != 0 {
			plain = append(plain, '\\', byte(c))
		}
	}
	return append(plain, ']'), err
}

// membersOf returns the bytes of the characters and ranges between brackets.
func membersOf(items string) (members byteSet, _ error) {
	var low string // the latest character that does not end a range
	for items != "" {
		isRange := low != "" && len(items) > 1 && items[0] == '-'
		if isRange {
			items = items[1:]
		}
		_, size := utf8.DecodeRuneInString(items)
		char := items[:size]
		items = items[size:]
		for i := range size {
			members[char[i]] = true
		}
		switch {
		case !isRange:
			low = char
		case char < low:
			return members, fmt.Errorf("invalid range; '%s' > '%s'", low, char)
		default:
			members.add(false, func(c byte) bool { return low[len(low)-1] <= c && c <= char[0] })
		}
	}
	return members, nil
}
