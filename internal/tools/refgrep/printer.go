package refgrep

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

type printer struct {
	*options
	matcher   matcher
	palette   palette
	out       strings.Builder
	hadGroups bool // whether a group of lines came before, in any input
}

// report prints what the flags ask for of an input with so many selected lines.
func (p *printer) report(in *input, selected int) {
	switch {
	case p.has("-q"):
	case p.list != "":
		if (p.list == "-l") == (selected > 0) {
			p.out.WriteString(p.name(in, "\n"))
		}
	case p.has("-c"):
		if p.showsNames() {
			p.out.WriteString(p.name(in, p.palette.paint("se", ":")))
		}
		fmt.Fprintln(&p.out, selected)
	case in.binary:
		p.hadGroups = p.hadGroups || selected > 0
	default:
		p.printLines(in)
	}
}

func (p *printer) name(in *input, end string) string {
	if p.has("-Z") {
		end = "\x00"
	}
	return p.palette.paint("fn", in.name) + end
}

func (p *printer) printLines(in *input) {
	adjoins := false
	for i, l := range in.lines {
		if !in.isShown(p.options, i) {
			adjoins = false
			continue
		}
		if !adjoins && p.hadGroups && p.hasContext && p.separator != "" {
			fmt.Fprintln(&p.out, p.palette.paint("se", p.separator))
		}
		p.hadGroups = true
		adjoins = p.printLine(in, l)
	}
}

// withholds reports whether text is kept from the output for its encoding.
func (p *printer) withholds(text string) bool {
	return p.isUTF8 && p.binary != "-a" && !utf8.ValidString(text)
}

// printLine returns false if it withholds the line, or a match under -o.
func (p *printer) printLine(in *input, l line) bool {
	var matches []span
	if l.selected != p.has("-v") {
		matches = p.matcher.spans(l.text)
	}
	matchColour := "mc"
	if l.selected {
		matchColour = "ms"
	}
	if !p.has("-o") {
		if p.withholds(l.text) {
			return false
		}
		p.out.WriteString(p.prefix(in, l) + p.coloured(l, matches, matchColour) + p.lineEnd())
		return true
	}
	for _, match := range matches {
		part := l
		part.text = l.text[match.start:match.end]
		part.offset += match.start
		if p.withholds(part.text) {
			return false
		}
		p.out.WriteString(p.prefix(in, part) + p.palette.paint(matchColour, part.text) + p.lineEnd())
	}
	return true
}

func (p *printer) prefix(in *input, l line) (prefix string) {
	mark := p.palette.paint("se", "-")
	if l.selected {
		mark = p.palette.paint("se", ":")
	}
	if p.showsNames() {
		prefix += p.name(in, mark)
	}
	if p.has("-n") {
		prefix += p.palette.paint("ln", fmt.Sprintf("%*d", in.numberWidth, l.number)) + mark
	}
	if p.has("-b") {
		prefix += p.palette.paint("bn", fmt.Sprintf("%*d", in.numberWidth, l.offset)) + mark
	}
	if p.has("-T") && prefix != "" && l.text != "" {
		prefix += "\t"
	}
	return prefix
}

func (p *printer) coloured(l line, matches []span, matchColour string) (text string) {
	lineColour := "cx"
	if l.selected != (p.has("-v") && p.palette.has("rv")) {
		lineColour = "sl"
	}
	done := 0
	if p.palette[matchColour] != "" {
		for _, match := range matches {
			text += p.palette.start(lineColour) + l.text[done:match.start]
			text += p.palette.paint(matchColour, l.text[match.start:match.end])
			done = match.end
		}
	}
	tail := strings.TrimSuffix(l.text[done:], "\r")
	if tail != "" {
		text += p.palette.paint(lineColour, tail)
	}
	return text + l.text[done+len(tail):]
}
