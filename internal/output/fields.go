package output

import (
	"slices"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/search"
)

// A fieldsFormatter prints some values of a line, separated by tabs.
type fieldsFormatter struct {
	text  *textFormatter // for what goes before them
	value []byte
}

func newFieldsFormatter(out *buffer, f *Format, l *label) *fieldsFormatter {
	own := *f
	own.OnlyUTF8 = false
	return &fieldsFormatter{text: newTextFormatter(out, &own, l)}
}

// line withholds a line that is too long. It passes over a later line of a record that has none of the fields.
func (p *fieldsFormatter) line(line *stage.Line) (withheld bool) {
	values, err := line.Fields()
	if err != nil {
		return true
	}
	if line.Continues && !slices.ContainsFunc(values, func(v fields.Value) bool { return v.Kind != fields.Missing }) {
		return false
	}
	kind := contextLine
	if line.Selected {
		kind = selectedLine
	}
	out, format := p.text.out, p.text.format
	p.text.prefix(line, kind, search.Span{End: line.Len()}, 0)
	for i := range values {
		if i > 0 {
			out.addByte('\t')
		}
		p.value = values[i].AppendText(p.value[:0])
		start := len(out.buf)
		out.buf = appendTabSeparated(out.buf, p.value, format.Terminator)
		if format.Escape {
			out.buf = AppendEscaped(out.buf[:start], string(out.buf[start:]))
		}
	}
	out.addByte(format.Terminator)
	out.lineEnded()
	return false
}

// appendTabSeparated escapes a value as jq's @tsv does, and a NUL too if that ends lines.
func appendTabSeparated(buf, value []byte, terminator byte) []byte {
	for _, c := range value {
		switch c {
		case '\t':
			buf = append(buf, `\t`...)
		case '\n':
			buf = append(buf, `\n`...)
		case '\r':
			buf = append(buf, `\r`...)
		case '\\':
			buf = append(buf, `\\`...)
		case terminator:
			buf = append(buf, `\0`...)
		default:
			buf = append(buf, c)
		}
	}
	return buf
}
