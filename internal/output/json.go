package output

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"strconv"
	"unicode/utf8"

	"github.com/sgrep/sgrep/stream"
)

// JSON prints ripgrep's JSON Lines messages. It is written by hand because a line
// may be larger than memory. Every time in it is zero: the same search must give
// the same bytes.
type JSON struct {
	*Text
	path  []byte // as JSON
	begun bool
	start int64 // of the present input, in all that has been printed
}

const noTime = `{"secs":0,"nanos":0,"human":"0.000000s"}`

// Begin implements [Printer].
func (p *JSON) Begin(name string, _ bool, _ int64) {
	p.begun, p.start = false, p.printed()
	if path := []byte(name); utf8.Valid(path) {
		p.path = append(appendJSONText(append(p.path[:0], `{"text":"`...), path), `"}`...)
	} else {
		p.path = append(base64.StdEncoding.AppendEncode(append(p.path[:0], `{"bytes":"`...), path), `"}`...)
	}
}

// open starts a message, after the one that opens the input if that is still to come.
func (p *JSON) open(kind string) {
	if !p.begun {
		p.begun = true
		p.open("begin")
		p.buf = append(p.buf, "}}\n"...)
	}
	p.buf = append(append(append(append(p.buf, `{"type":"`...), kind...), `","data":{"path":`...), p.path...)
}

// Line implements [Printer].
func (p *JSON) Line(line *stream.Line) error {
	var end []byte
	if line.Terminated {
		end = []byte{p.Terminator}
	}
	if line.Selected {
		p.open("match")
	} else {
		p.open("context")
	}
	p.buf = append(p.buf, `,"lines":`...)
	p.data(line, 0, line.Len(), end)
	p.buf = strconv.AppendInt(append(p.buf, `,"line_number":`...), line.Number, 10)
	p.buf = strconv.AppendInt(append(p.buf, `,"absolute_offset":`...), line.Offset, 10)
	p.buf = append(p.buf, `,"submatches":[`...)
	if line.Selected != p.Invert {
		comma := ""
		for span := range line.Spans() {
			p.buf, comma = append(append(p.buf, comma...), `{"match":`...), ","
			p.data(line, span.Start, span.End, nil)
			p.buf = strconv.AppendInt(append(p.buf, `,"start":`...), span.Start, 10)
			p.buf = append(strconv.AppendInt(append(p.buf, `,"end":`...), span.End, 10), '}')
			if p.err != nil {
				break
			}
		}
	}
	if p.buf = append(p.buf, "]}}\n"...); len(p.buf) >= bufferSize {
		p.err = p.Flush()
	}
	return p.err
}

// data prints line[from:to] and then end, as text if that is UTF-8 and else in base64.
func (p *JSON) data(line *stream.Line, from, to int64, end []byte) {
	text, encode := validUTF8(line, from, to), base64.StdEncoding.AppendEncode
	if text {
		p.buf, encode = append(p.buf, `{"text":"`...), appendJSONText
	} else {
		p.buf = append(p.buf, `{"bytes":"`...)
	}
	var room [3]byte
	last := room[:0] // base64 takes three bytes at a time
	for from < to && p.err == nil {
		part := line.From(from)
		if part = part[:min(int64(len(part)), to-from, bufferSize/8)]; len(part) == 0 {
			break
		}
		switch whole := len(part) / 3 * 3; {
		case text && whole > 0:
			part = bytes.TrimSuffix(part, []byte{0xc2}) // keep that with the byte after it
		case text:
		case whole == 0:
			last = append(last, part...)
		default:
			part = part[:whole]
		}
		if from += int64(len(part)); len(last) == 0 {
			p.buf = encode(p.buf, part)
		}
		if len(p.buf) >= 2*bufferSize {
			p.err = p.Flush()
		}
	}
	p.buf = append(encode(p.buf, append(last, end...)), `"}`...)
}

func appendJSONText(buf, text []byte) []byte {
	for i, c := range text {
		switch {
		case c == 0xc2 && i+1 < len(text) && text[i+1] < 0xa0: // starts a control that a terminal obeys
		case i > 0 && text[i-1] == 0xc2 && c < 0xa0:
			buf = fmt.Appendf(buf, `\u%04x`, c)
		case c == '"', c == '\\':
			buf = append(buf, '\\', c)
		case c == '\n':
			buf = append(buf, `\n`...)
		case c == '\r':
			buf = append(buf, `\r`...)
		case c == '\t':
			buf = append(buf, `\t`...)
		case c < ' ', c == 0x7f:
			buf = fmt.Appendf(buf, `\u%04x`, c)
		default:
			buf = append(buf, c)
		}
	}
	return buf
}

// End implements [Printer]. Like ripgrep, it says nothing of an input without a line.
func (p *JSON) End(result stream.Result, tally *Tally) {
	if !p.begun && !result.Hidden {
		return
	}
	tally.Printed = p.printed() - p.start
	p.open("end")
	p.buf = append(p.buf, `,"binary_offset":`...)
	if result.Binary && result.BinaryAt < max(result.Bytes, 1) || result.Hidden {
		p.buf = strconv.AppendInt(p.buf, result.BinaryAt, 10)
	} else {
		p.buf = append(p.buf, "null"...)
	}
	p.buf = append(tally.appendJSON(append(p.buf, `,"stats":`...)), "}}\n"...)
}

// AppendSummary appends the last message of a run.
func AppendSummary(buf []byte, total Tally) []byte {
	return append(total.appendJSON(append(buf, `{"type":"summary","data":{"elapsed_total":`+noTime+`,"stats":`...)), "}}\n"...)
}

// A Tally counts what searches have done.
type Tally struct {
	Searches, SearchesWithMatch     int64
	Bytes, Lines, Selected, Matches int64
	Printed                         int64 // bytes of JSON
}

// Add adds u to t.
func (t *Tally) Add(u Tally) {
	t.Searches += u.Searches
	t.SearchesWithMatch += u.SearchesWithMatch
	t.Bytes += u.Bytes
	t.Lines += u.Lines
	t.Selected += u.Selected
	t.Matches += u.Matches
	t.Printed += u.Printed
}

func (t *Tally) appendJSON(buf []byte) []byte {
	return fmt.Appendf(buf,
		`{"elapsed":`+noTime+`,"searches":%d,"searches_with_match":%d,"bytes_searched":%d,"bytes_printed":%d,"matched_lines":%d,"matches":%d}`,
		t.Searches, t.SearchesWithMatch, t.Bytes, t.Printed, t.Selected, t.Matches)
}
