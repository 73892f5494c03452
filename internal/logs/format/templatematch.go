package format

import (
	"bytes"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/record"
)

// These bound the work of trying other ends for the values of a line that does not fit at once. A step is a byte that is looked at.
const (
	stepsPerByte = 256
	maxSteps     = 8 * fields.MaxLine
)

// A templateFormat takes the lines that fit a template.
type templateFormat struct {
	*template
	line   []byte
	values [][]byte // by variable
	steps  int      // that are left for the line
}

func (t *template) newFormat() Format {
	return &templateFormat{template: t, values: make([][]byte, len(t.variables))}
}

func (*templateFormat) Name() string { return "the given template" }

// Parse is called again for the text inside a wrapper, and then that decides about the fault.
func (f *templateFormat) Parse(p *Parser, line []byte) bool {
	if p.Fault == Misfit {
		p.Fault = NoFault
	}
	f.line = line
	f.steps = stepsPerByte * min(len(line)+len(f.variables), maxSteps/stepsPerByte)
	switch {
	case len(line) > 0 && bytes.HasPrefix(line, f.start) && f.match(0, len(f.start)):
		f.put(p)
		return true
	case f.steps < 0:
		p.noteFault(PastLimit)
	case !record.MayBeInTrace(line):
		p.noteFault(Misfit)
	}
	return false
}

// match reports whether the line fits from a variable on. Each value is as short as it can be.
func (f *templateFormat) match(index, start int) bool {
	if index == len(f.variables) {
		return start == len(f.line) || len(ascii.TrimBlanks(f.line[start:])) == 0
	}
	v := &f.variables[index]
	text := f.line[start:]
	most := f.longest(v.class, text)
	if v.role == asUser && ascii.HasPrefix(text, `""`) { // Apache writes an empty name so
		most = len(`""`)
	}
	f.steps -= most + 1
	if len(v.after) == 0 {
		if v.class == pathText && index+1 < len(f.variables) {
			return f.matchBeforeQuery(index, start, text[:most])
		}
		f.values[index] = text[:most]
		return f.match(index+1, start+most)
	}
	within := text[:min(most+len(v.after), len(text))]
	for end := 0; f.steps >= 0; end++ {
		next := bytes.Index(within[end:], v.after)
		if next < 0 {
			break
		}
		end += next
		f.values[index] = text[:end]
		f.steps -= len(v.after) + end*min(v.blanks, 1)
		if v.mayEnd(text, end) && f.match(index+1, start+end+len(v.after)) {
			return true
		}
	}
	return false
}

// matchBeforeQuery is for a path that the query follows at once, if there is one.
func (f *templateFormat) matchBeforeQuery(index, start int, text []byte) bool {
	for end := 0; end <= len(text) && f.steps >= 0; end++ {
		next := ascii.At(text, end)
		// For a request without a query, nginx writes $args as a dash.
		dash := next == '-' && f.variables[index+1].class == questionMark && endsValue(ascii.At(text, end+1))
		if next != '?' && !dash && !endsValue(next) {
			continue
		}
		f.values[index] = text[:end]
		if f.match(index+1, start+end) {
			return true
		}
	}
	return false
}

func endsValue(c byte) bool { return c <= ' ' || c == '"' || c == '|' }

// longest returns the size of the longest value of a class that text starts with.
func (f *templateFormat) longest(c class, text []byte) int {
	switch c {
	case oneWord:
		return ascii.Count(text, isInWord)
	case hostName:
		return ascii.Count(text, func(c byte) bool { return ascii.IsNameByte(c) || strings.IndexByte(":[]%*~", c) >= 0 })
	case decimal:
		return ascii.Count(text, isNumberByte)
	case statusCode:
		return ascii.Count(text[:min(len(text), len("200"))], isNumberByte)
	case list:
		return listSize(text)
	case questionMark, markedQuery:
		if ascii.At(text, 0) != '?' {
			return 0
		}
		if c == questionMark {
			return len("?")
		}
	case timeText:
		if !ascii.IsDigit(ascii.At(text, 0)) {
			return 0
		}
	case anyText, pathText:
	}
	if f.unescaped {
		return len(text)
	}
	return beforeQuote(text)
}

func isInWord(c byte) bool { return c > ' ' && c != '"' }

func listSize(text []byte) (size int) {
	for {
		size += ascii.Count(text[size:], isInWord)
		switch {
		case ascii.HasPrefix(text[size:], " : "):
			size += len(" : ")
		case size > 0 && ascii.HasPrefix(text[size-1:], ", "):
			size++
		default:
			return size
		}
	}
}

// beforeQuote returns the index of the first quote that is not escaped, or the size of the text.
func beforeQuote(text []byte) int {
	for i := 0; ; i++ {
		next := bytes.IndexByte(text[i:], '"')
		if next < 0 {
			return len(text)
		}
		i += next
		if backslashes := i - len(bytes.TrimRight(text[:i], `\`)); backslashes%2 == 0 {
			return i
		}
	}
}

// mayEnd reports whether the variable's value may be text[:end].
func (v *variable) mayEnd(text []byte, end int) bool {
	value := text[:end]
	if v.class == list && v.after[0] == ' ' {
		return ascii.At(text, max(end-1, 0)) != ',' && !bytes.HasSuffix(value, []byte(" :")) && !ascii.HasPrefix(text[end:], " : ")
	}
	blanks := 0
	for i := 1; i < len(value) && blanks < v.blanks; i++ {
		if value[i-1] == ' ' && value[i] != ' ' {
			blanks++
		}
	}
	return blanks == v.blanks
}

// put gives the common names first, as those of the template win.
func (f *templateFormat) put(p *Parser) {
	var r request
	for i, v := range f.variables {
		if v.name == "body_bytes_sent" {
			r[asBytes] = f.value(i)
		}
		r.offer(v.role, f.value(i))
	}
	r.offer(asHost, bareIfAny(firstOfList(r[asForwardedFor].Raw())))
	r.splitLine()
	r.offer(asPath, f.joinedPath())
	r.splitPath()
	r.put(p, commonNames[:])
	if !lists(p) {
		r.put(p, nginxNames[:])
	}
	for i, v := range f.variables {
		put(p, v.name, f.value(i))
	}
	for i, v := range f.variables {
		put(p, v.label, f.value(i))
	}
	if ascii.At(f.start, 0) == '{' {
		p.Fields.PutJSON(f.line)
	}
	r.summarise(p, f.line)
}

func (f *templateFormat) value(index int) fields.Value {
	raw := f.values[index]
	if f.variables[index].class != markedQuery {
		return f.valueOf(raw)
	}
	if len(raw) == 0 {
		return fields.Value{}
	}
	return f.valueOf(raw[len("?"):])
}

func (f *templateFormat) valueOf(raw []byte) fields.Value {
	if f.unescaped {
		return bare(raw)
	}
	return fields.Escaped(fields.Bare, raw)
}

// joinedPath returns the uri, with the query if the line has that right after it.
func (f *templateFormat) joinedPath() fields.Value {
	uri := slices.IndexFunc(f.variables, func(v variable) bool { return v.role == asURI })
	if uri < 0 {
		return fields.Value{}
	}
	path := f.values[uri]
	if ascii.At(path[:cap(path)], len(path)) != '?' {
		return f.valueOf(path)
	}
	for i := uri + 1; i < len(f.variables); i++ {
		path = path[:len(path)+len(f.variables[i-1].after)+len(f.values[i])]
		switch {
		case f.variables[i].role == asQuery:
			return f.valueOf(path)
		case f.variables[i].class != questionMark:
			return f.value(uri)
		}
	}
	return f.value(uri)
}
