// Package format has the formats in which programs write the fields of their lines.
package format

import (
	"bytes"
	"slices"

	"github.com/sgrep/sgrep/internal/logs/fields"
)

// A Format is a way to write a line. It is immutable, so all threads share it.
type Format interface {
	Name() string

	// Parse gives the parser the fields of a line. For a line of another format, it gives none
	// and returns false.
	Parse(p *Parser, line []byte) bool
}

// A selfDescribing is a format that can be told from a line alone, so one log may mix several.
type selfDescribing struct {
	name  string
	parse func(p *Parser, line []byte) bool
}

func (f *selfDescribing) Name() string { return f.name }

func (f *selfDescribing) Parse(p *Parser, line []byte) bool { return f.parse(p, line) }

// formats are tried in order. The last takes any line.
func formats() []Format {
	return []Format{
		&selfDescribing{"Docker's json-file", parseDocker},
		&selfDescribing{"JSON", parseJSON},
		&selfDescribing{"access log", parseAccessLog},
		&selfDescribing{"logfmt", parseLogfmt},
	}
}

// A Parser takes one line after another apart.
type Parser struct {
	Fields fields.Set
	Broken bool // whether the line has a fault, so that its fields are only what could be made of it

	formats []Format
	wrapped bool   // whether a line inside another is being parsed
	inner   []byte // that line
}

// NewParser returns a parser that looks for some fields.
func NewParser(paths *fields.Paths) *Parser {
	return &Parser{Fields: fields.NewSet(paths), formats: formats()}
}

// Parse takes a line without its terminator, and the header that is in force there, or nil. The
// capacity of a raw value reaches as far as the line does.
func (p *Parser) Parse(line []byte, header *Header) {
	p.Fields.Clear()
	p.Broken = false
	line = slices.Clip(bytes.TrimSuffix(line, []byte{'\r'}))
	if header == nil || !header.Parse(p, line) {
		p.parseAny(line)
	}
}

func (p *Parser) parseAny(line []byte) {
	for _, f := range p.formats {
		if f.Parse(p, line) {
			return
		}
	}
}

func parseLogfmt(p *Parser, line []byte) bool {
	p.Fields.PutLogfmt(line)
	return true
}
