package output

import (
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/search"
)

// A fieldsFormatter prints some values of a line, separated by tabs.
type fieldsFormatter struct {
	text   *textFormatter // for what goes before them
	joiner FieldJoiner
}

func newFieldsFormatter(out *buffer, f *Format, l *label) *fieldsFormatter {
	own := *f
	own.OnlyUTF8 = false
	return &fieldsFormatter{text: newTextFormatter(out, &own, l), joiner: FieldJoiner{Terminator: f.Terminator}}
}

// line withholds a line that is too long.
func (p *fieldsFormatter) line(line *stage.Line) (withheld bool) {
	values, err := line.Fields()
	if err != nil || LacksFields(line, values) {
		return err != nil
	}
	kind := contextLine
	if line.Selected {
		kind = selectedLine
	}
	out, format := p.text.out, p.text.format
	p.text.prefix(line, kind, search.Span{End: line.Len()}, 0)
	start := len(out.buf)
	out.buf = p.joiner.Append(out.buf, values)
	if format.Escape {
		out.buf = AppendEscaped(out.buf[:start], string(out.buf[start:]))
	}
	out.addByte(format.Terminator)
	out.lineEnded()
	return false
}

// LacksFields reports whether a line is a later one of a record, and has none of the values. It
// is then passed over.
func LacksFields(line *stage.Line, values []fields.Value) bool {
	return line.Continues && !slices.ContainsFunc(values, func(v fields.Value) bool { return v.Kind != fields.Missing })
}

// A FieldJoiner joins values with tabs. It escapes them as jq's @tsv does, and a NUL too if that ends lines.
type FieldJoiner struct {
	Terminator byte
	value      []byte
}

// Append appends the joined values.
func (j *FieldJoiner) Append(buf []byte, values []fields.Value) []byte {
	for i := range values {
		if i > 0 {
			buf = append(buf, '\t')
		}
		j.value = values[i].AppendText(j.value[:0])
		buf = appendTabSeparated(buf, j.value, j.Terminator)
	}
	return buf
}

// SplitFields returns the values that a [FieldJoiner] has joined.
func SplitFields(joined string) []string {
	unescaper := strings.NewReplacer(`\t`, "\t", `\n`, "\n", `\r`, "\r", `\\`, `\`, `\0`, "\x00")
	values := strings.Split(joined, "\t")
	for i, value := range values {
		if strings.Contains(value, `\`) {
			values[i] = unescaper.Replace(value)
		}
	}
	return values
}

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
