package format

import (
	"bytes"
	"fmt"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
)

// A Header is the line of a log that names the columns of the lines below it: #Fields in the W3C's extended format,
// or the first row of a table. It is immutable.
type Header struct {
	line    []byte
	columns []heading

	marker    string // that starts it, and any later one that replaces it; empty in a table
	separator byte   // of a table's cells

	// provisional tells that it may be only a title. Rows that have a single cell are then titles too.
	provisional bool
}

// A heading is what a header says of one column.
type heading struct {
	name, alias []byte // the alias is what access logs call it, if it has one
	use         columnUse
}

// A columnUse is what a column tells of its entry.
type columnUse uint8

const (
	otherColumn columnUse = iota
	levelColumn
	statusColumn
	messageColumn
)

func newHeading(name []byte) heading {
	c := heading{name: name}
	var buffer [32]byte
	switch string(ascii.Lower(name, &buffer)) {
	case "level", "lvl", "loglevel", "log_level", "log level", "log.level", "@level", "levelname", "severity", "severitylevel", "leveldisplayname":
		c.use = levelColumn
	case "status", "status_code":
		c.use = statusColumn
	case "message", "msg", "@message", "content", "_raw", "textpayload":
		c.use = messageColumn
	case "sc-status":
		c = heading{name, []byte("status"), statusColumn}
	case "c-ip":
		c.alias = []byte("host")
	case "cs-method":
		c.alias = []byte("method")
	case "cs-uri-stem":
		c.alias = []byte("uri")
	case "cs-uri-query":
		c.alias = []byte("query")
	case "sc-bytes":
		c.alias = []byte("bytes")
	case "cs(user-agent)":
		c.alias = []byte("agent")
	}
	return c
}

// Name implements [Format].
func (h *Header) Name() string {
	if h.marker != "" {
		return "W3C extended log"
	}
	return fmt.Sprintf("a table, whose cells are parted by %q", h.separator)
}

// Is reports whether a line is this header. A nil header is no line.
func (h *Header) Is(line []byte) bool {
	return h != nil && bytes.Equal(bytes.TrimSuffix(line, []byte{'\r'}), h.line)
}

// IsTable reports whether a row may go on in quotes, over several lines. A nil header is none.
func (h *Header) IsTable() bool { return h != nil && h.marker == "" }

// Parse implements [Format].
func (h *Header) Parse(p *Parser, line []byte) bool {
	p.Message = fields.Plain(fields.String, line)
	if h.marker == "" {
		h.parseRow(p, line)
	} else {
		h.parseW3C(p, line)
	}
	return true
}

// put gives the parser the value in a column.
func (h *Header) put(p *Parser, i int, v fields.Value) {
	if i >= len(h.columns) {
		return
	}
	c := &h.columns[i]
	p.Fields.Put(c.name, v)
	if c.alias != nil {
		p.Fields.PutIfAbsent(c.alias, v)
	}
	switch raw := v.Raw(); {
	case c.use == otherColumn || !p.WantsSummary():
	case c.use == messageColumn:
		p.Message = v
	case c.use == levelColumn:
		p.Level = level.OfField(c.name, raw)
	case p.Level == level.None && ascii.Digits(raw) == len("200"):
		p.Level = level.OfStatus(raw)
	case p.Level == level.None: // some log services call the level so
		p.Level = level.OfName(raw)
	}
}

// NextInOrder returns the start of the first of some whole lines that changes how later ones are read, or len(text).
func (h *Header) NextInOrder(text []byte, terminator byte) int {
	if h.marker == "" {
		return firstLineWith(text, `"`, terminator, func(line []byte) bool { return h.endsInQuotes(line, false) })
	}
	return firstLineWith(text, h.marker, terminator, func(line []byte) bool { return ascii.HasPrefix(line, h.marker) && !h.Is(line) })
}

// firstLineWith returns the start of the first line that holds a string and passes a test, or len(text).
func firstLineWith(text []byte, part string, terminator byte, test func(line []byte) bool) int {
	for from := 0; ; {
		i := bytes.Index(text[from:], []byte(part))
		if i < 0 {
			return len(text)
		}
		start := from + bytes.LastIndexByte(text[from:from+i], terminator) + 1
		end := from + i + bytes.IndexByte(text[from+i:], terminator)
		if test(text[start:end]) {
			return start
		}
		from = end + 1
	}
}
