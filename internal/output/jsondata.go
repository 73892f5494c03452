package output

import (
	"bytes"
	"encoding/base64"
)

// PrintData prints text[from:to] and then end as [Quoting.AppendData] does, however long that is.
func (q Quoting) PrintData(out *Buffer, text Source, from, to int64, end []byte) {
	if part := text.From(from); to-from > min(int64(len(part)), bufferSize/8) {
		q.printLongData(out, text, from, to, end)
	} else {
		out.buf = q.AppendData(out.buf, part[:to-from], end)
		out.LineGrew()
	}
}

// printLongData is PrintData for bytes that come in parts.
func (q Quoting) printLongData(out *Buffer, text Source, from, to int64, end []byte) {
	isText := validUTF8(text, from, to)
	if isText {
		out.Add(`{"text":"`)
	} else {
		out.Add(`{"bytes":"`)
	}
	var room [3]byte
	last := room[:0] // base64 takes three bytes at a time
	for from < to && out.err == nil {
		part := text.From(from)
		part = part[:min(int64(len(part)), to-from, bufferSize/8)]
		switch {
		case len(part) == 0:
			to = from // it cannot be read again, as the search will tell
		case isText:
			if len(part) > 1 {
				part = bytes.TrimSuffix(part, []byte{0xc2}) // keep that with the byte after it
			}
			out.buf = q.appendText(out.buf, part)
		case len(part) < len(room):
			last = append(last, part...)
		default:
			part = part[:len(part)/len(room)*len(room)]
			out.buf = base64.StdEncoding.AppendEncode(out.buf, part)
		}
		from += int64(len(part))
		out.LineGrew()
	}
	if isText {
		out.buf = q.appendText(out.buf, end)
	} else {
		out.buf = base64.StdEncoding.AppendEncode(out.buf, append(last, end...))
	}
	out.Add(`"}`)
}
