package refgrep

import "strings"

// A palette maps the names in GREP_COLORS to their values. It is empty without colour.
type palette map[string]string

func newPalette(enabled bool, setting string) palette {
	if !enabled {
		return nil
	}
	p := palette{}
	for entry := range strings.SplitSeq("mt=01;31:fn=35:ln=32:bn=32:se=36:"+setting, ":") {
		name, value, _ := strings.Cut(entry, "=")
		p[name] = value
		if name == "mt" {
			p["ms"] = value
			p["mc"] = value
		}
	}
	return p
}

func (p palette) has(name string) bool {
	_, ok := p[name]
	return ok
}

func (p palette) sequence(value string) string {
	if p.has("ne") {
		return "\x1b[" + value + "m"
	}
	return "\x1b[" + value + "m\x1b[K"
}

func (p palette) start(name string) string {
	if p[name] == "" {
		return ""
	}
	return p.sequence(p[name])
}

func (p palette) paint(name, text string) string {
	if p[name] == "" {
		return text
	}
	return p.start(name) + text + p.sequence("")
}
