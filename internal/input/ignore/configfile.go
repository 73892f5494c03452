package ignore

import (
	"iter"
	"strings"
)

// A variable is one setting in a configuration file of git.
type variable struct {
	key   string // section, subsection and name, joined by dots; only the subsection keeps its case
	value string
	bare  bool // whether it has no value, which as a boolean is true
}

func (v variable) isTrue() bool {
	switch strings.ToLower(v.value) {
	case "false", "no", "off", "0":
		return false
	}
	return v.bare || v.value != ""
}

// parseConfig yields the variables in the syntax of git-config(1), up to the first fault.
func parseConfig(text string) iter.Seq[variable] {
	return func(yield func(variable) bool) {
		p := configParser{rest: strings.ReplaceAll(strings.TrimPrefix(text, "\ufeff"), "\r\n", "\n")}
		for ok := true; ok; {
			p.rest = strings.TrimLeft(p.rest, " \t\r\n")
			switch {
			case p.rest == "":
				return
			case p.rest[0] == '#', p.rest[0] == ';':
				p.skipLine()
			case p.eat("["):
				ok = p.header()
			default:
				v, valid := p.variable()
				ok = valid && yield(v)
			}
		}
	}
}

type configParser struct {
	rest    string
	section string
}

func (p *configParser) eat(prefix string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, prefix)
	return found
}

func (p *configParser) next() byte {
	c := p.rest[0]
	p.rest = p.rest[1:]
	return c
}

func (p *configParser) skipLine() { _, p.rest, _ = strings.Cut(p.rest, "\n") }

// name takes a name and the blanks after it, and returns it in lower case.
func (p *configParser) name() string {
	rest := strings.TrimLeft(p.rest, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-.")
	name := p.rest[:len(p.rest)-len(rest)]
	p.rest = strings.TrimLeft(rest, " \t")
	return strings.ToLower(name)
}

func (p *configParser) header() (ok bool) {
	section := []byte(p.name())
	if p.eat(`"`) {
		section = append(section, '.')
		for !p.eat(`"`) {
			p.eat(`\`)
			if p.rest == "" {
				return false
			}
			section = append(section, p.next())
		}
	}
	p.section = string(section)
	return p.eat("]")
}

func (p *configParser) variable() (v variable, ok bool) {
	name := p.name()
	v.key = p.section + "." + name
	v.bare = !p.eat("=")
	if v.bare {
		return v, name != "" && (p.rest == "" || p.eat("\n"))
	}
	v.value, ok = p.value()
	return v, ok
}

// value drops the blanks at both ends that are not quoted.
func (p *configParser) value() (_ string, ok bool) {
	var (
		value  []byte
		kept   int // the length without such blanks
		quoted bool
	)
	for p.rest != "" && !p.eat("\n") {
		c := p.next()
		switch {
		case !quoted && (c == '#' || c == ';'):
			p.skipLine()
			return string(value[:kept]), true
		case !quoted && (c == ' ' || c == '\t'):
			if kept > 0 {
				value = append(value, ' ')
			}
			continue
		case c == '"':
			quoted = !quoted
		case c != '\\':
			value = append(value, c)
		case p.rest == "", p.eat("\n"):
		default:
			i := strings.IndexByte(`ntb"\`, p.next())
			if i < 0 {
				return "", false
			}
			value = append(value, "\n\t\b\"\\"[i])
		}
		kept = len(value)
	}
	return string(value[:kept]), !quoted
}
