package format

import (
	"bytes"
	"slices"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/logs/record"
)

// A syslog is the format of RFC 3164 or RFC 5424, as it is sent or as a server writes it to a file.
type syslog struct {
	// These are set at the first line, so that the others cost only what the search asks of them.
	prepared     bool
	wanted       []syslogField
	wantsMessage bool

	parameters []parameter
	text       []byte // the names and values that are no part of the line
}

func (*syslog) Name() string { return "syslog" }

func (s *syslog) Parse(p *Parser, line []byte) bool {
	var h syslogHeader
	text, ok := h.cut(line)
	if !ok {
		return false
	}
	s.text = s.text[:0]
	p.ParseInner(text)
	if p.Fault == Broken {
		p.Fields.Clear()
		p.Fault = BrokenInside
	}
	if len(h.data) > 0 {
		s.putStructuredData(p, h.data)
	}
	s.putPriority(p, &h)
	if p.WantsSummary() && p.Level == level.None && !record.MayBeInTrace(text) { // the line above is likely another program's
		p.Level = level.Unstated
	}
	if !s.prepared {
		s.prepare(p)
	}
	parts := [...]*[]byte{&h.time, &h.host, &h.program, &h.pid, &h.priority, &h.messageID}
	for _, field := range s.wanted {
		if value := *parts[field.part]; len(value) > 0 && string(value) != "-" {
			putAround(p, field.name, bare(value))
		}
	}
	if s.wantsMessage {
		putAround(p, "message", fields.Plain(fields.String, text))
	}
	return true
}

func (s *syslog) prepare(p *Parser) {
	s.prepared = true
	s.wantsMessage = wants(p, "message")
	for i, name := range syslogNames {
		if name != "" && (wantsAlias(p, name) || lists(p) && (i%2 == 0 || syslogNames[i-1] == "")) {
			s.wanted = append(s.wanted, syslogField{name, i / 2})
		}
	}
}

// A syslogField is a name for a part of the header.
type syslogField struct {
	name string
	part int // in the order of syslogNames
}

// syslogNames has our name and that of the RFCs for each part of a header.
var syslogNames = [...]string{"time", "timestamp", "host", "hostname", "program", "app_name", "pid", "procid", "priority", "pri", "", "msgid"}

// The names that syslog.conf and logger have for the numbers.
var (
	severityNames = [...]string{"emerg", "alert", "crit", "err", "warning", "notice", "info", "debug"}
	facilityNames = [...]string{
		"kern", "user", "mail", "daemon", "auth", "syslog", "lpr", "news", "uucp", "cron", "authpriv", "ftp",
		"ntp", "audit", "alert", "clock", "local0", "local1", "local2", "local3", "local4", "local5", "local6", "local7",
	}
)

func (s *syslog) putPriority(p *Parser, h *syslogHeader) {
	facility, severity := h.facility, h.severity
	switch {
	case len(h.priority) > 0:
		n := priorityOf(h.priority)
		facility = s.keep(facilityNames[n/len(severityNames)])
		severity = s.keep(severityNames[n%len(severityNames)])
	case len(severity) == 0:
		return
	}
	putAround(p, "facility", bare(facility))
	putAround(p, "severity", bare(severity))
	if p.WantsSummary() {
		p.WrapperLevel(level.OfName(severity))
	}
}

// keep returns a copy that is valid until the next line.
func (s *syslog) keep(name string) []byte {
	s.text = append(s.text, name...)
	return s.text[len(s.text)-len(name):]
}

// maxParameters is how many of a line's structured data are read.
const maxParameters = 1 << 10

// putStructuredData gives each parameter as name and as id.name. It starts with the last, as that counts.
func (s *syslog) putStructuredData(p *Parser, data []byte) {
	s.parameters = s.parameters[:0]
	scanStructuredData(data, func(found parameter) {
		if len(s.parameters) == maxParameters {
			p.noteFault(PastLimit)
			return
		}
		s.parameters = append(s.parameters, found)
	})
	for _, found := range slices.Backward(s.parameters) {
		v := fields.Plain(fields.String, s.unescape(found.value))
		p.Fields.PutIfAbsent(found.name, v)
		kept := len(s.text)
		s.text = append(append(append(s.text, found.id...), '.'), found.name...)
		p.Fields.PutIfAbsent(s.text[kept:], v)
		s.text = s.text[:kept]
	}
}

// unescape undoes the three escapes of RFC 5424. Any other backslash stands for itself.
func (s *syslog) unescape(value []byte) []byte {
	if bytes.IndexByte(value, '\\') < 0 {
		return value
	}
	start := len(s.text)
	for i := 0; i < len(value); i++ {
		if ascii.HasAnyPrefix(value[i:], `\"`, `\\`, `\]`) {
			i++
		}
		s.text = append(s.text, value[i])
	}
	return slices.Clip(s.text[start:])
}

// A parameter is one of an element of structured data: [id name="value"].
type parameter struct{ id, name, value []byte }

// scanStructuredData returns the size of the whole elements that text starts with.
func scanStructuredData(text []byte, found func(parameter)) (size int) {
	isNameByte := func(c byte) bool { return c > ' ' && c != '=' && c != ']' && c != '"' }
	for ascii.At(text, size) == '[' {
		rest := text[size+1:]
		id := rest[:ascii.Count(rest, isNameByte)]
		rest = rest[len(id):]
		for ascii.At(rest, 0) == ' ' {
			rest = ascii.TrimBlanks(rest)
			name := rest[:ascii.Count(rest, isNameByte)]
			if !ascii.HasPrefix(rest[len(name):], `="`) {
				break
			}
			v, end := fields.CutWord(rest, len(name)+len("="))
			found(parameter{id, name, v.Raw()})
			rest = rest[end:]
		}
		if ascii.At(rest, 0) != ']' {
			break
		}
		size = len(text) - len(rest) + 1
	}
	return size
}
