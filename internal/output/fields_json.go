package output

import (
	"slices"

	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/stage/delivery"
	"github.com/sgrep/sgrep/internal/sys/longbuf"
)

// An objectFormatter prints some values of a line as an object of JSON. The name of the input, the number
// of the line and its offset follow them, where text would have those as its prefix.
type objectFormatter struct {
	out    *Buffer
	format *Format
	label  *label

	keys           [][]byte
	value, pending []byte
}

func newObjectFormatter(out *Buffer, f *Format, l *label) *objectFormatter {
	keys := JSONKeys(slices.Concat(f.Fields, []string{"@file", "@line", "@offset"}))
	return &objectFormatter{out: out, format: f, label: l, keys: keys}
}

// Line withholds a line that is too long.
func (p *objectFormatter) Line(line *delivery.Line) (withheld bool) {
	values, err := printedFields(line, p.format)
	if err != nil || LacksFields(line, values) {
		return err != nil
	}
	out := p.out
	out.AddByte('{')
	for i := range values {
		out.AddBytes(p.keys[i])
		p.printValue(&values[i])
	}
	p.printPlace(line, p.keys[len(values):])
	out.Add("}\n")
	out.LineEnded()
	return false
}

func (p *objectFormatter) printPlace(line *delivery.Line, keys [][]byte) {
	out := p.out
	if named := len(p.label.prefixes[selectedLine]) > 0; named && !slices.Contains(p.format.Fields, "@file") {
		p.value = append(p.value[:0], p.label.plain...)
		out.buf = AppendJSONString(append(out.buf, keys[0]...), p.value)
	}
	if p.format.Numbers {
		out.AddBytes(keys[1])
		out.AddNumber(line.Number)
	}
	if p.format.Offsets {
		out.AddBytes(keys[2])
		out.AddNumber(line.Offset)
	}
}

func (p *objectFormatter) printValue(v *fields.Value) {
	switch {
	case v.Kind == fields.Missing:
		p.out.Add("null")
	case v.Kind != fields.String && p.isJSON(v):
		p.printPieces(v, appendOnOneLine)
	default:
		p.out.AddByte('"')
		p.printPieces(v, appendJSONBytes)
		p.out.AddByte('"')
	}
}

func (p *objectFormatter) isJSON(v *fields.Value) bool {
	is := isJSONValue(v.Text(&p.value))
	p.value = longbuf.Free(p.value)
	return is
}

// printPieces keeps a character that a piece ends in for the next piece.
func (p *objectFormatter) printPieces(v *fields.Value, appendPiece func(buf, text []byte) []byte) {
	out, text := p.out, p.pending[:0]
	if len(v.Raw()) <= fields.PieceSize {
		out.buf = appendPiece(out.buf, v.Text(&p.value))
		return
	}
	for piece := range v.Pieces(&p.value) {
		text = append(text, piece...)
		end := wholeCharacters(text)
		out.buf = appendPiece(out.buf, text[:end])
		out.LineGrew()
		text = append(text[:0], text[end:]...)
	}
	out.buf = appendPiece(out.buf, text)
	p.pending = text
}
