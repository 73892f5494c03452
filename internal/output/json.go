package output

import (
	"bytes"
	"encoding/base64"
	"fmt"

	"github.com/sgrep/sgrep/internal/stage"
	"github.com/sgrep/sgrep/internal/stage/delivery"
)

// noTime stands for every time in the JSON: the same search must give the same bytes.
const noTime = `{"secs":0,"nanos":0,"human":"0.000000s"}`

// A jsonFormatter prints ripgrep's JSON Lines messages. It is written by hand because a
// line may be larger than memory.
type jsonFormatter struct {
	out    *buffer
	format *Format
	label  *label
}

// openJSON starts a message about an input.
func openJSON(out *buffer, kind string, l *label) {
	out.add(`{"type":"`)
	out.add(kind)
	out.add(`","data":{"path":`)
	out.addBytes(l.name)
}

func printJSONBegin(out *buffer, l *label) {
	openJSON(out, "begin", l)
	out.add("}}\n")
}

func printJSONEnd(out *buffer, l *label, result stage.Result, tally *Tally) {
	openJSON(out, "end", l)
	out.add(`,"binary_offset":`)
	if result.Binary && result.BinaryAt < max(result.Bytes, 1) || result.Hidden {
		out.addNumber(result.BinaryAt)
	} else {
		out.add("null")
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

func (p *jsonFormatter) line(line *delivery.Line) (withheld bool) {
	out := p.out
	var end []byte
	if line.Terminated {
		end = []byte{p.format.Terminator}
	}
	if line.Selected {
		openJSON(out, "match", p.label)
	} else {
		openJSON(out, "context", p.label)
	}
	out.add(`,"lines":`)
	p.data(line, 0, line.Len(), end)
	out.add(`,"line_number":`)
	out.addNumber(line.Number)
	out.add(`,"absolute_offset":`)
	out.addNumber(line.Offset)
	out.add(`,"submatches":[`)
	if line.Selected != p.format.Invert {
		p.submatches(line, end)
	}
	out.add("]}}\n")
	out.lineEnded()
	return false
}

func (p *jsonFormatter) submatches(line *delivery.Line, terminator []byte) {
	out, opening := p.out, `{"match":`
	for span := range line.Matches() {
		out.add(opening)
		opening = `,{"match":`
		if span.End > line.Len() {
			p.data(line, span.Start, line.Len(), terminator)
		} else {
			p.data(line, span.Start, span.End, nil)
		}
		out.add(`,"start":`)
		out.addNumber(span.Start)
		out.add(`,"end":`)
		out.addNumber(span.End)
		out.addByte('}')
		if out.err != nil {
			break
		}
	}
}

// data prints line[from:to] and then end, as text if that is UTF-8 and else in base64.
func (p *jsonFormatter) data(line *delivery.Line, from, to int64, end []byte) {
	if part := line.From(from); to-from > min(int64(len(part)), bufferSize/8) {
		p.longData(line, from, to, end)
	} else {
		p.out.buf = appendJSONData(p.out.buf, part[:to-from], end)
		p.out.lineGrew()
	}
}

// longData is data for bytes that come in parts.
func (p *jsonFormatter) longData(line *delivery.Line, from, to int64, end []byte) {
	out, isText := p.out, validUTF8(line, from, to)
	if isText {
		out.add(`{"text":"`)
	} else {
		out.add(`{"bytes":"`)
	}
	var room [3]byte
	last := room[:0] // base64 takes three bytes at a time
	for from < to && out.err == nil {
		part := line.From(from)
		part = part[:min(int64(len(part)), to-from, bufferSize/8)]
		switch {
		case len(part) == 0:
			to = from // it cannot be read again, as the search will tell
		case isText:
			if len(part) > 1 {
				part = bytes.TrimSuffix(part, []byte{0xc2}) // keep that with the byte after it
			}
			out.buf = appendJSONText(out.buf, part)
		case len(part) < len(room):
			last = append(last, part...)
		default:
			part = part[:len(part)/len(room)*len(room)]
			out.buf = base64.StdEncoding.AppendEncode(out.buf, part)
		}
		from += int64(len(part))
		out.lineGrew()
	}
	if isText {
		out.buf = appendJSONText(out.buf, end)
	} else {
		out.buf = base64.StdEncoding.AppendEncode(out.buf, append(last, end...))
	}
	out.add(`"}`)
}
