package refgrep

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Command is a run of grep with all that it can read.
type Command struct {
	Args    []string
	UTF8    bool   // whether the locale is UTF-8, and not C
	Colours string // GREP_COLORS
	Stdin   string // a pipe
	Files   map[string]string
}

// Run returns the output and the exit status that GNU grep's manual asks for.
// The operand "." is a directory.
func (c Command) Run() (stdout string, status int, err error) {
	o, err := parseArgs(c.Args)
	if err != nil {
		return "", 0, err
	}
	o.isUTF8 = c.UTF8
	if o.selectsNothing() && (o.list != "-L" || o.has("-q")) {
		return "", 1, nil
	}
	m, err := compile(o)
	if errors.Is(err, errBadPattern) {
		return "", 2, nil
	}
	if err != nil {
		return "", 0, err
	}
	if len(o.operands) == 0 {
		o.operands = []string{"-"}
	}

	p := &printer{options: o, matcher: m, palette: newPalette(o.has("--color=always"), c.Colours)}
	var found, failed bool
	for _, operand := range o.operands {
		in, ok := c.open(o, operand)
		failed = failed || !ok
		if !ok && operand != "." {
			continue
		}
		selected := in.selectLines(o, m)
		found = found || selected > 0
		if found && o.has("-q") {
			return "", 0, nil
		}
		p.report(in, selected)
	}
	switch {
	case failed:
		status = 2
	case !found:
		status = 1
	}
	return p.out.String(), status, nil
}

type input struct {
	name        string
	lines       []line
	binary      bool
	numberWidth int // under -T
}

type line struct {
	text           string
	number, offset int
	selected       bool
}

func (c Command) open(o *options, operand string) (*input, bool) {
	content, ok := c.Files[operand]
	in := &input{name: operand}
	largestNumber := int64(len(content))
	if o.has("-n") {
		largestNumber++
	}
	if operand == "-" {
		in.name = o.label
		content = c.Stdin
		largestNumber = math.MaxInt64
		ok = true
	}
	if o.has("-T") {
		in.numberWidth = len(strconv.FormatInt(largestNumber, 10))
	}

	in.binary = o.binary != "-a" && !o.has("-z") && strings.Contains(content, "\x00")
	if in.binary && o.binary == "-I" {
		return in, ok
	}
	if in.binary {
		content = strings.ReplaceAll(content, "\x00", "\n")
	}
	for offset := 0; offset < len(content); {
		text, _, _ := strings.Cut(content[offset:], o.lineEnd())
		in.lines = append(in.lines, line{text: text, number: len(in.lines) + 1, offset: offset})
		offset += len(text) + 1
	}
	return in, ok
}

// selectLines marks the selected lines, and returns their number.
func (in *input) selectLines(o *options, m matcher) (selected int) {
	for i := range in.lines {
		if selected != o.maxCount && m.matches(in.lines[i].text) != o.has("-v") {
			in.lines[i].selected = true
			selected++
		}
	}
	return selected
}

// isShown reports whether a line is selected, or is context of one that is.
func (in *input) isShown(o *options, index int) bool {
	nearby := in.lines[max(index-o.after, 0):min(index+o.before+1, len(in.lines))]
	return slices.ContainsFunc(nearby, func(l line) bool { return l.selected })
}
