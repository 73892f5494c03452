// Package format has the formats in which programs write the fields of their lines.
package format

// A Format is a way to write a line.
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
		&selfDescribing{"text or logfmt", parseText},
	}
}

// IsDerived reports whether the value at a path may be no part of its line, so that a search for
// that value cannot rule the line out.
func IsDerived(path string) bool { return path == "severity" || path == "facility" }
