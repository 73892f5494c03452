package format

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
)

// ParseDirective returns the header that a line of the W3C's extended format is, or nil. Zeek's is much the same.
func ParseDirective(line []byte) *Header {
	for _, marker := range [...]string{"#Fields:", "#fields\t"} {
		if !ascii.HasPrefix(line, marker) {
			continue
		}
		h := &Header{line: bytes.Clone(bytes.TrimSuffix(line, []byte{'\r'})), marker: marker}
		for name := range bytes.FieldsSeq(h.line[len(marker):]) {
			h.columns = append(h.columns, newHeading(bytes.Trim(name, `"`)))
		}
		return h
	}
	return nil
}

// isPreamble reports whether a line is one of the directives that come before the names of the columns.
func isPreamble(line []byte) bool {
	return ascii.At(line, 0) == '#' && ascii.HasAnyPrefix(line[1:], "Software: ", "Version: ", "Date: ", "Start-Date: ", "Remark: ",
		"separator ", "set_separator\t", "empty_field\t", "unset_field\t", "path\t", "open\t")
}

// parseW3C takes values that are parted by tabs, as CloudFront writes them, or else by blanks.
func (h *Header) parseW3C(p *Parser, line []byte) {
	if len(line) == 0 || line[0] == '#' {
		p.NoEntry = true
		return
	}
	separator := byte(' ')
	if bytes.IndexByte(line, '\t') >= 0 {
		separator = '\t'
	}
	column := 0
	for i := 0; i <= len(line); column++ {
		var v fields.Value
		v, i, _ = cutCell(line, i, separator)
		h.put(p, column, v)
	}
	if column < len(h.columns) {
		p.Fault = Misfit
	}
}
