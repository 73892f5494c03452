package rg

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sgrep/sgrep/internal/output"
)

// reset turns all colours off. Each change of colour starts with it too.
const reset = "\x1b[0m"

// Colours are the sequences that start each part of the output. The zero value has none.
type Colours struct {
	path, line, column, match string
	highlight                 string // empty unless it has a look of its own
	off                       string
}

// marksMatches reports whether matches look different from plain text.
func (c *Colours) marksMatches() bool { return len(c.match) > len(reset) }

// addMarkup prints a sequence that does not count as output in the figures of a run.
func addMarkup(out *output.Buffer, sequence string) {
	out.Add(sequence)
	out.Markup += int64(len(sequence))
}

// A Scheme is the look of each part of the output.
type Scheme struct{ path, line, column, match, highlight look }

// A look is the attributes of some text.
type look struct {
	foreground, background           colour
	bold, italic, underline, intense bool
}

// A colour is one of eight with a name, or has one number or three.
type colour struct {
	named    int    // from 1, in the order of colourNames
	extended string // what follows 38 or 48 in its sequence
}

func colourNames() []string {
	return []string{"black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"}
}

func namedColour(name string) colour { return colour{named: 1 + slices.Index(colourNames(), name)} }

// DefaultScheme returns the one that holds until it is changed.
func DefaultScheme() Scheme {
	return Scheme{
		path:  look{foreground: namedColour("magenta")},
		line:  look{foreground: namedColour("green")},
		match: look{foreground: namedColour("red"), bold: true},
	}
}

// Colours returns the sequences of the scheme.
func (s *Scheme) Colours() Colours {
	c := Colours{path: s.path.sequence(), line: s.line.sequence(), column: s.column.sequence(), match: s.match.sequence(), off: reset}
	if s.highlight != (look{}) {
		c.highlight = s.highlight.sequence()
	}
	return c
}

// Palette returns the same colours for the tables and layouts that ripgrep lacks.
func (s *Scheme) Palette() output.Palette {
	joined := func(l look) string { return strings.Join(l.parameters(), ";") }
	return output.NewPalette("ne:se=:mt=" + joined(s.match) + ":ln=" + joined(s.line))
}

// Change applies a setting, which is PART:none, PART:fg:COLOUR, PART:bg:COLOUR or PART:style:STYLE.
func (s *Scheme) Change(setting string) (err error) {
	malformed := fmt.Errorf("invalid color spec format: '%s'. Valid format is '(path|line|column|match|highlight):(fg|bg|style):(value)'.", setting) //nolint:revive,staticcheck // as ripgrep words it
	words := strings.Split(setting, ":")
	if len(words) < 2 || len(words) > 3 {
		return malformed
	}
	part := map[string]*look{"path": &s.path, "line": &s.line, "column": &s.column, "match": &s.match, "highlight": &s.highlight}[strings.ToLower(words[0])]
	switch attribute := strings.ToLower(words[1]); {
	case part == nil:
		return unrecognized("output type", words[0], "path, line, column, match, highlight.")
	case attribute == "none":
		*part = look{}
	case attribute != "fg" && attribute != "bg" && attribute != "style":
		return unrecognized("spec type", words[1], "fg, bg, style, none.")
	case len(words) < 3:
		return malformed
	case attribute == "fg":
		part.foreground, err = parseColour(words[2])
	case attribute == "bg":
		part.background, err = parseColour(words[2])
	default:
		err = part.setStyle(words[2])
	}
	return err
}

func unrecognized(what, word, choices string) error {
	return fmt.Errorf("unrecognized %s '%s'. Choose from: %s", what, word, choices)
}

func (l *look) setStyle(word string) error {
	name, off := strings.CutPrefix(strings.ToLower(word), "no")
	style := map[string]*bool{"bold": &l.bold, "intense": &l.intense, "underline": &l.underline, "italic": &l.italic}[name]
	if style == nil {
		return unrecognized("style attribute", word, "nobold, bold, nointense, intense, nounderline, underline, noitalic, italic.")
	}
	*style = !off
	return nil
}

func parseColour(word string) (colour, error) {
	if c := namedColour(strings.ToLower(word)); c.named > 0 {
		return c, nil
	}
	switch numbers, ok := parseBytes(strings.Split(word, ",")); {
	case ok && len(numbers) == 1:
		return colour{extended: "5;" + numbers[0]}, nil
	case ok && len(numbers) == 3:
		return colour{extended: "2;" + strings.Join(numbers, ";")}, nil
	case strings.Contains(word, ","):
		return colour{}, fmt.Errorf("unrecognized RGB color triple, should be '[0-255],[0-255],[0-255]' (or a hex triple), but is '%s'", word)
	case strings.Trim(word, "0123456789abcdefABCDEF") == "":
		return colour{}, fmt.Errorf("unrecognized ansi256 color number, should be '[0-255]' (or a hex number), but is '%s'", word)
	}
	return colour{}, unrecognized("color name", word, "black, blue, green, red, cyan, magenta, yellow, white")
}

// parseBytes spells numbers up to 255 in decimal. They may be given in hexadecimal, after 0x.
func parseBytes(words []string) (numbers []string, ok bool) {
	for _, word := range words {
		base := 10
		digits, hexadecimal := strings.CutPrefix(word, "0x")
		if hexadecimal {
			base = 16
		}
		n, err := strconv.ParseUint(strings.TrimPrefix(digits, "+"), base, 8)
		if err != nil {
			return nil, false
		}
		numbers = append(numbers, strconv.FormatUint(n, 10))
	}
	return numbers, true
}

// sequence sets each attribute by itself.
func (l *look) sequence() string {
	var b strings.Builder
	b.WriteString(reset)
	for _, parameter := range l.parameters() {
		b.WriteString("\x1b[" + parameter + "m")
	}
	return b.String()
}

func (l *look) parameters() []string {
	const foreground, background = "3", "4"
	when := func(on bool, parameter string) string {
		if on {
			return parameter
		}
		return ""
	}
	all := []string{
		when(l.bold, "1"), when(l.italic, "3"), when(l.underline, "4"),
		l.foreground.parameter(foreground, l.intense), l.background.parameter(background, l.intense),
	}
	return slices.DeleteFunc(all, func(parameter string) bool { return parameter == "" })
}

// parameter returns nothing for no colour.
func (c colour) parameter(layer string, intense bool) string {
	switch {
	case c.extended != "":
		return layer + "8;" + c.extended
	case c.named == 0:
		return ""
	case intense:
		return layer + "8;5;" + strconv.Itoa(c.named-1+len(colourNames()))
	}
	return layer + strconv.Itoa(c.named-1)
}
