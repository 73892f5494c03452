package format

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
)

// nginxContext has what nginx's modules add to a message, in the order in which they do.
var nginxContext = [...]struct{ mark, name string }{
	{", client: ", "client"},
	{", udp client: ", "client"},
	{" using starttls", ""},
	{", server: ", "server"},
	{`, login: "`, "login"},
	{`, request: "`, "request"},
	{`, subrequest: "`, "subrequest"},
	{", upstream: ", "upstream"}, // of mail
	{`, upstream: "`, "upstream"},
	{", bytes from/to client:", ""},
	{`, host: "`, "host"},
	{`, referrer: "`, "referrer"},
}

// parseNginxError reads a line such as
//
//	2026/03/01 14:00:05 [error] 7#7: *2 open() failed, client: ::1, server: shop, request: "GET / HTTP/1.1", host: "shop"
func parseNginxError(p *Parser, line []byte) bool {
	const timeShape = "0000/00/00 00:00:00"
	if !hasShape(line, timeShape+" [") {
		return false
	}
	name, rest, _ := bytes.Cut(line[len(timeShape+" ["):], []byte("] "))
	pid := rest[:ascii.Digits(rest)]
	if len(pid) == 0 || !hasShape(rest[len(pid):], "#0") {
		return false
	}
	tid, message, _ := bytes.Cut(rest[len(pid)+1:], []byte(": "))
	var connection []byte
	if hasShape(message, "*0") {
		connection, message = cutFirstWord(message[1:])
	}
	var context [len(nginxContext)]fields.Value
	message = cutNginxContext(message, &context)

	parseMessage(p, message)
	putAround(p, "time", fields.Plain(fields.String, line[:len(timeShape)]))
	putAround(p, "level", bare(name))
	putAround(p, "pid", bare(pid))
	putAround(p, "tid", bare(tid))
	putAround(p, "connection", bareIfAny(connection))
	putAround(p, "message", fields.Plain(fields.String, message))
	var r request
	for i, v := range context {
		putAround(p, nginxContext[i].name, v)
		switch nginxContext[i].name {
		case "request":
			r[asRequest] = v
		case "referrer":
			r[asReferer] = v
		}
	}
	r.splitLine()
	r.splitPath()
	for _, field := range commonNames {
		putAround(p, field.name, r[field.role])
	}
	if p.WantsSummary() {
		p.offerLevel(level.OfName(name), fromKey)
		p.Message = fields.Plain(fields.String, message)
	}
	return true
}

// cutNginxContext works from the end, as nginx does not escape quotes in the values.
func cutNginxContext(text []byte, context *[len(nginxContext)]fields.Value) (message []byte) {
	start := bytes.Index(text, []byte(" client: "))
	if start < 0 {
		return text
	}
	start = max(start-len(", udp"), 0)
	for i := len(nginxContext) - 1; i >= 0; i-- {
		mark := nginxContext[i].mark
		at := bytes.LastIndex(text[min(start, len(text)):], []byte(mark))
		if at < 0 {
			continue
		}
		value := text[start+at+len(mark):]
		if mark[len(mark)-1] == '"' {
			value = bytes.TrimSuffix(value, []byte{'"'})
		}
		context[i] = fields.Plain(fields.String, value)
		text = text[:start+at]
	}
	return text
}

// parseMessage finds any fields in a text for people. That it quotes some broken JSON is no fault of the line.
func parseMessage(p *Parser, message []byte) {
	fault := p.Fault
	p.ParseInner(message)
	if p.Fault == Broken {
		p.Fields.Clear()
	}
	p.Fault = fault
}
