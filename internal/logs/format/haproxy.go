package format

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
)

// parseHAProxy reads what "option httplog", "option httpslog" and "option tcplog" write:
//
//	192.0.2.1:478 [01/Mar/2026:14:00:05.102] fe be/s1 3/0/0/2/5 503 16 - - ---- 6/6/0/0/0 0/0 {a|b} "GET /a HTTP/1.1"
//	192.0.2.1:478 [01/Mar/2026:14:00:05.102] fe be/s1 0/0/5 16 -- 6/6/0/0/0 0/0
func parseHAProxy(p *Parser, line []byte) bool {
	blank := bytes.IndexByte(line[:min(len(line), maxEndpoint+1)], ' ')
	if blank < 0 || ascii.At(line, blank+1) != '[' || !hasShape(line[blank:], " [00/aaa/0000:00:00:00.000] ") {
		return false
	}
	return haproxyHTTP.parse(p, line) || haproxyTCP.parse(p, line) || parseHAProxyError(p, line[:blank], line[blank+1:])
}

// parseHAProxyError takes the two parts of a line about a connection that failed before its request:
//
//	192.0.2.1:478 [01/Mar/2026:14:00:05.102] fe/1: SSL handshake failure
func parseHAProxyError(p *Parser, client, rest []byte) bool {
	time, rest, _ := bracketed.cut(rest)
	listener, message := cutFirstWord(rest)
	frontend, bind, found := bytes.Cut(listener, []byte{'/'})
	bind, colon := bytes.CutSuffix(bind, []byte{':'})
	if !found || !colon || !endpoint.fits(client) {
		return false
	}
	parseMessage(p, message)
	host, _ := splitEndpoint(client)
	put(p, "host", host)
	put(p, "client", bare(client))
	putEndpoint(p, "client", client)
	put(p, "time", time)
	put(p, "accept_date", time)
	put(p, "frontend_name", bare(frontend))
	put(p, "bind_name", bare(bind))
	put(p, "message", fields.Plain(fields.String, message))
	return true
}

const maxEndpoint = len("ffff:ffff:ffff:ffff:ffff:ffff:255.255.255.255:65535")

// The names are those of section 8.2 of HAProxy's configuration manual.
var (
	haproxyHTTP = layout{required: 22, columns: []column{
		{"client", endpoint, asHost},
		{"request_date", bracketed, asTime},
		{name: "frontend_name"},
		{name: "backend_name", shape: wordToSlash},
		{name: "server_name"},
		{name: "TR", shape: numberToSlash},
		{name: "Tw", shape: numberToSlash},
		{name: "Tc", shape: numberToSlash},
		{name: "Tr", shape: numberToSlash},
		{name: "Ta", shape: number},
		{"status_code", number, asStatus},
		{"bytes_read", number, asBytes},
		{name: "captured_request_cookie"},
		{name: "captured_response_cookie"},
		{name: "termination_state"},
		{name: "actconn", shape: numberToSlash},
		{name: "feconn", shape: numberToSlash},
		{name: "beconn", shape: numberToSlash},
		{name: "srv_conn", shape: numberToSlash},
		{name: "retries", shape: number},
		{name: "srv_queue", shape: numberToSlash},
		{name: "backend_queue", shape: number},
		{name: "captured_request_headers", shape: braced},
		{name: "captured_response_headers", shape: braced},
		{"http_request", quotedToEnd, asRequest},
		{name: "fc_err", shape: numberToSlash},
		{name: "ssl_fc_err", shape: wordToSlash},
		{name: "ssl_c_err", shape: numberToSlash},
		{name: "ssl_c_ca_err", shape: numberToSlash},
		{name: "ssl_fc_is_resumed", shape: number},
		{name: "ssl_fc_sni", shape: wordToSlash},
		{name: "ssl_version", shape: wordToSlash},
		{name: "ssl_ciphers"},
	}}

	haproxyTCP = layout{required: 17, columns: []column{
		{"client", endpoint, asHost},
		{"accept_date", bracketed, asTime},
		{name: "frontend_name"},
		{name: "backend_name", shape: wordToSlash},
		{name: "server_name"},
		{name: "Tw", shape: numberToSlash},
		{name: "Tc", shape: numberToSlash},
		{name: "Tt", shape: number},
		{"bytes_read", number, asBytes},
		{name: "termination_state"},
		{name: "actconn", shape: numberToSlash},
		{name: "feconn", shape: numberToSlash},
		{name: "beconn", shape: numberToSlash},
		{name: "srv_conn", shape: numberToSlash},
		{name: "retries", shape: number},
		{name: "srv_queue", shape: numberToSlash},
		{name: "backend_queue", shape: number},
	}}
)
