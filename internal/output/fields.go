package output

import (
	"encoding/binary"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// A fieldsFormatter prints some values of a line, separated by tabs.
type fieldsFormatter struct {
	out       *Buffer
	format    *Format
	prefix    func(*delivery.Line)
	joiner    FieldJoiner
	unescaped []byte
}

func newFieldsFormatter(out *Buffer, f *Format, syntax Printer) *fieldsFormatter {
	return &fieldsFormatter{out: out, format: f, prefix: syntax.NewPrefix(out, f), joiner: FieldJoiner{Terminator: f.Terminator}}
}

// Line withholds a line that is too long.
func (p *fieldsFormatter) Line(line *delivery.Line) (withheld bool) {
	values, err := printedFields(line, p.format)
	if err != nil || LacksFields(line, values) {
		return err != nil
	}
	out, format := p.out, p.format
	p.prefix(line)
	switch {
	case format.Escape:
		p.printEscaped(values)
	case areShort(values):
		out.buf = p.joiner.appendShort(out.buf, values)
	default:
		p.printLong(values)
	}
	out.AddByte(format.Terminator)
	out.LineEnded()
	return false
}

// printedFields returns those of the format. A report may want further ones.
func printedFields(line *delivery.Line, f *Format) ([]fields.Value, error) {
	values, err := line.Fields()
	return values[:min(len(values), len(f.Fields))], err
}

func (p *fieldsFormatter) printLong(values []fields.Value) {
	out := p.out
	for piece := range p.joiner.pieces(values) {
		out.AddBytes(piece)
		out.LineGrew()
	}
}

// printEscaped keeps a character that a piece ends in for the next piece.
func (p *fieldsFormatter) printEscaped(values []fields.Value) {
	out, text := p.out, p.unescaped[:0]
	for piece := range p.joiner.pieces(values) {
		text = append(text, piece...)
		end := wholeCharacters(text)
		out.buf = AppendEscaped(out.buf, string(text[:end]))
		out.LineGrew()
		text = append(text[:0], text[end:]...)
	}
	out.buf = AppendEscaped(out.buf, string(text))
	p.unescaped = text
}

// wholeCharacters returns the length of text without a character that is cut off at its end.
func wholeCharacters(text []byte) int {
	for i := max(len(text)-utf8.UTFMax+1, 0); i < len(text); i++ {
		if !utf8.FullRune(text[i:]) {
			return i
		}
	}
	return len(text)
}

// areShort reports whether some values can be joined in one piece.
func areShort(values []fields.Value) bool {
	size := 0
	for i := range values {
		size += len(values[i].Raw())
	}
	return size <= fields.PieceSize
}

// LacksFields reports whether a line is a later one of a record, and has none of the values. It
// is then passed over.
func LacksFields(line *delivery.Line, values []fields.Value) bool {
	return line.Continues && !slices.ContainsFunc(values, func(v fields.Value) bool { return v.Kind != fields.Missing })
}

// A FieldJoiner joins values with tabs. It escapes them as jq's @tsv does, and a NUL too if that ends lines.
type FieldJoiner struct {
	Terminator   byte
	value, piece []byte
}

// Append appends the joined values. It may stop once buf is longer than a limit.
func (j *FieldJoiner) Append(buf []byte, values []fields.Value, limit int) []byte {
	if areShort(values) {
		return j.appendShort(buf, values)
	}
	return j.appendLong(buf, values, limit)
}

func (j *FieldJoiner) appendLong(buf []byte, values []fields.Value, limit int) []byte {
	for piece := range j.pieces(values) {
		buf = append(buf, piece...)
		if len(buf) > limit {
			break
		}
	}
	return buf
}

// pieces yields the joined values in order. A piece is valid until the next.
func (j *FieldJoiner) pieces(values []fields.Value) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for i := range values {
			if i > 0 && !yield(append(j.piece[:0], '\t')) {
				return
			}
			for text := range values[i].Pieces(&j.value) {
				j.piece = AppendTabSeparated(j.piece[:0], text, j.Terminator)
				if !yield(j.piece) {
					return
				}
			}
		}
	}
}

func (j *FieldJoiner) appendShort(buf []byte, values []fields.Value) []byte {
	for i := range values {
		if i > 0 {
			buf = append(buf, '\t')
		}
		buf = AppendTabSeparated(buf, values[i].Text(&j.value), j.Terminator)
	}
	return buf
}

// AppendUnescaped undoes [AppendTabSeparated].
func AppendUnescaped(buf, value []byte) []byte {
	for i := 0; i < len(value); i++ {
		c := value[i]
		if c == '\\' {
			i++
			c = "\t\n\r\\\x00"[strings.IndexByte(`tnr\0`, value[i])]
		}
		buf = append(buf, c)
	}
	return buf
}

// AppendTabSeparated appends one value as a [FieldJoiner] does.
func AppendTabSeparated(buf, value []byte, terminator byte) []byte {
	plain := plainStart(value)
	buf = append(buf, value[:plain]...)
	for _, c := range value[plain:] {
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

// plainStart returns a length up to which a text has no control character and no backslash. It looks at eight bytes at a time.
func plainStart(text []byte) int {
	const (
		size       = 8
		ones, tops = 0x0101010101010101, 0x8080808080808080
	)
	if len(text) < size {
		return 0
	}
	for at := 0; at < len(text); at += size {
		word := binary.LittleEndian.Uint64(text[min(at, len(text)-size):])
		others := word ^ '\\'*ones // has a zero for each backslash
		if ((word-' '*ones)&^word|(others-ones)&^others)&tops != 0 {
			return at
		}
	}
	return len(text)
}
