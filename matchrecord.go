package sgrep

import (
	"bytes"
	"encoding/binary"

	"github.com/sgrep/sgrep/search"
)

// appendMatch appends a selected line's match as a record for a temporary file, but for its time.
// Each list and each text comes after its length.
func appendMatch(record []byte, m *Match) []byte {
	record = appendText(record, m.Input)
	record = binary.AppendVarint(record, m.Number)
	record = binary.AppendVarint(record, m.Offset)
	record = appendText(record, m.Text)
	record = binary.AppendVarint(record, int64(len(m.Spans)))
	for _, span := range m.Spans {
		record = binary.AppendVarint(record, span.Start)
		record = binary.AppendVarint(record, span.End)
	}
	if m.Fields == nil {
		return record
	}
	record = binary.AppendVarint(record, int64(len(m.Fields)))
	for path, value := range m.Fields {
		record = appendText(appendText(record, path), value)
	}
	return record
}

func appendText[T string | []byte](record []byte, text T) []byte {
	return append(binary.AppendVarint(record, int64(len(text))), text...)
}

// readMatch is the reverse of appendMatch. The match shares no memory with the record.
func readMatch(record []byte) Match {
	r := recordReader{record}
	m := Match{Input: string(r.text()), Number: r.number(), Offset: r.number(), Text: bytes.Clone(r.text())}
	for range r.number() {
		m.Spans = append(m.Spans, search.Span{Start: r.number(), End: r.number()})
	}
	if len(r.rest) == 0 {
		return m
	}
	m.Fields = make(map[string]string)
	for range r.number() {
		path := string(r.text())
		m.Fields[path] = string(r.text())
	}
	return m
}

type recordReader struct{ rest []byte }

func (r *recordReader) number() int64 {
	n, size := binary.Varint(r.rest)
	r.rest = r.rest[size:]
	return n
}

func (r *recordReader) text() []byte {
	size := r.number()
	text := r.rest[:size]
	r.rest = r.rest[size:]
	return text
}
