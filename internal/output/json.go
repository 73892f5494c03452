package output

import (
	"fmt"

	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// noTime stands for every time in the JSON: the same search must give the same bytes.
const noTime = `{"secs":0,"nanos":0,"human":"0.000000s"}`

// A jsonFormatter prints ripgrep's JSON Lines messages. It is written by hand because a
// line may be larger than memory.
type jsonFormatter struct {
	out    *Buffer
	format *Format
	label  *label
}

// openJSON starts a message about an input, whose path is given as an object.
func openJSON(out *Buffer, kind string, path []byte) {
	out.Add(`{"type":"`)
	out.Add(kind)
	out.Add(`","data":{"path":`)
	out.AddBytes(path)
}

// PrintJSONBegin prints the message that goes before the lines of an input.
func PrintJSONBegin(out *Buffer, path []byte) {
	openJSON(out, "begin", path)
	out.Add("}}\n")
}

// PrintJSONEnd prints the one that follows them.
func PrintJSONEnd(out *Buffer, path []byte, binary bool, binaryAt int64, tally *Tally) {
	openJSON(out, "end", path)
	out.Add(`,"binary_offset":`)
	if binary {
		out.AddNumber(binaryAt)
	} else {
		out.Add("null")
	}
	out.buf = tally.appendJSON(out.buf)
}

// A jsonCollector ends a run with the message that sums it up.
type jsonCollector struct{ Direct }

func (c jsonCollector) Finish(total Tally) error {
	_, err := c.Write(total.appendJSON([]byte(`{"type":"summary","data":{"elapsed_total":` + noTime)))
	return err
}

// appendJSON appends the tally as the last field of a message, and ends that.
func (t *Tally) appendJSON(buf []byte) []byte {
	const layout = `,"stats":{"elapsed":` + noTime +
		`,"searches":%d,"searches_with_match":%d,"bytes_searched":%d,"bytes_printed":%d,"matched_lines":%d,"matches":%d}}}` + "\n"
	return fmt.Appendf(buf, layout, t.Searches, t.SearchesWithMatch, t.Bytes, t.Printed, t.Selected, t.Matches)
}

func (p *jsonFormatter) Line(line *delivery.Line) (withheld bool) {
	out := p.out
	var end []byte
	if line.Terminated {
		end = []byte{p.format.Terminator}
	}
	BeginJSONLine(out, line, p.label.name)
	EscapeAll.PrintData(out, line, 0, line.Len(), end)
	out.Add(`,"line_number":`)
	out.AddNumber(line.Number)
	out.Add(`,"absolute_offset":`)
	out.AddNumber(line.Offset)
	out.Add(`,"submatches":[`)
	if line.Selected != p.format.Invert && !line.Function {
		p.submatches(line, end)
	}
	EndJSONLine(out, line)
	return false
}

// BeginJSONLine starts the message about a line, up to its text.
func BeginJSONLine(out *Buffer, line *delivery.Line, path []byte) {
	if line.Selected {
		openJSON(out, "match", path)
	} else {
		openJSON(out, "context", path)
	}
	out.Add(`,"lines":`)
}

// EndJSONLine ends the message about a line, after its last match.
func EndJSONLine(out *Buffer, line *delivery.Line) {
	if line.Function {
		out.Add(`],"function":true}}` + "\n")
	} else {
		out.Add("]}}\n")
	}
	out.LineEnded()
}

func (p *jsonFormatter) submatches(line *delivery.Line, terminator []byte) {
	out, opening := p.out, `{"match":`
	for span := range line.Matches() {
		out.Add(opening)
		opening = `,{"match":`
		if span.End > line.Len() {
			EscapeAll.PrintData(out, line, span.Start, line.Len(), terminator)
		} else {
			EscapeAll.PrintData(out, line, span.Start, span.End, nil)
		}
		out.Add(`,"start":`)
		out.AddNumber(span.Start)
		out.Add(`,"end":`)
		out.AddNumber(span.End)
		out.AddByte('}')
		if out.err != nil {
			break
		}
	}
}
