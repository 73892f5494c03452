package format

import (
	"slices"
	"strings"
	"testing"

	"github.com/sgrep/sgrep/internal/logs/fields"
)

// A lineCase is a line, and some of what a parser must make of it.
type lineCase struct {
	line string
	want []string // each is path=value, or !path for a missing one. See [told] for the paths that start with @.
}

func is(line string, want ...string) lineCase { return lineCase{line, want} }

// told returns what a parser says of a line at a path. @level, @message, @format and @fault are for its other results.
func told(own []func() Format, line, path string) (text string, present bool) {
	opts := Options{Own: own}
	opts.WantSummary()
	slot := opts.Paths.Add(path)
	p := NewParser(&opts)
	p.Parse([]byte(line), nil)
	v := p.Fields.Value(slot)
	switch path {
	case "@level":
		return p.Level.String(), true
	case "@message":
		v = &p.Message
	case "@format":
		return p.Formats[len(p.Formats)-1].Name(), true
	case "@fault":
		return p.Fault.Error(), p.Fault != NoFault
	}
	return string(v.AppendText(nil)), v.Kind != fields.Missing
}

func checkLines(t *testing.T, own []func() Format, cases ...lineCase) {
	t.Helper()
	for _, c := range cases {
		for _, expected := range c.want {
			path, want, wantPresent := strings.Cut(strings.TrimPrefix(expected, "!"), "=")
			if got, present := told(own, c.line, path); present != wantPresent || present && got != want {
				t.Errorf("%.300s\nwant %s, got %q (present: %v)", c.line, expected, got, present)
			}
		}
	}
}

const (
	apacheTime = "[01/Mar/2026:14:00:05 +0000]"
	fetch      = ` "GET / HTTP/1.1" 200 3`
)

var accessLines = []lineCase{
	is(`::1 - - `+apacheTime+` "GET /a?b=1?c HTTP/1.1" 503 3 "-" "curl" "203.0.113.9, 10.0.0.1" rt=1`,
		"uri=/a", "query=b=1?c", "args=b=1?c", "query_string=b=1?c", "request_uri=/a?b=1?c", "host=::1", "rt=1", "!vhost",
		"http_x_forwarded_for=203.0.113.9, 10.0.0.1", "@level=error", "@message=GET /a?b=1?c HTTP/1.1", "time_local=01/Mar/2026:14:00:05 +0000"),
	is(`::1 - - `+apacheTime+fetch+` "-" "curl" "2.75"`, "!http_x_forwarded_for", "uri=/", "!query", "@level=info"),
	is(`::1 - - `+apacheTime+` "GET /my file.txt HTTP/1.1" 400 3`, "path=/my file.txt", "protocol=HTTP/1.1", "@level=warn"),
	is(`::1 - - `+apacheTime+` "GET /my file.txt" 400 3`, "path=/my file.txt", "!protocol"),
	is(`::1 - - `+apacheTime+` "GET http://a.test/b HTTP/1.1" 200 3`, "path=http://a.test/b"),
	is(`::1 - - `+apacheTime+` "" 400 0`, "request=", "!method", "!path", "!uri"),
	is(`::1 - - `+apacheTime+` "GET /?q={\"a\":1} HTTP/1.1" 200 3 "-" "{}"`, `query=q={"a":1}`, "agent={}"),
	is(`192.0.2.1 - Ann B. de Lee `+apacheTime+fetch, "user=Ann B. de Lee", "host=192.0.2.1", "ident=-"),
	is(`192.0.2.1 - id - `+apacheTime+fetch, "host=192.0.2.1"),
	is(`192.0.2.1 - \x22l\xC3\xA9e `+apacheTime+` "GET /caf\xc3\xa9 HTTP/1.1" 200 3`, `user="lée`, "uri=/café"),
	is(`192.0.2.1 - CORP\tom `+apacheTime+fetch, `user=CORP\tom`),
	is(`192.0.2.1 - CORP\\tom `+apacheTime+fetch, `user=CORP\tom`),
	is(`14:00:05 - 192.0.2.1 id ann `+apacheTime+fetch, "user=ann", "ident=id", "host=192.0.2.1"),
	is(`203.0.113.9, unknown, 10.0.0.1 - - `+apacheTime+fetch, "host=203.0.113.9", "http_x_forwarded_for=203.0.113.9, unknown, 10.0.0.1"),
	is(`203.0.113.9,10.0.0.1 - ann `+apacheTime+fetch, "host=203.0.113.9"),
	is(`"203.0.113.9, 10.0.0.1" - - `+apacheTime+fetch, "host=203.0.113.9"),
	is(`"2001:db8::1" - - `+apacheTime+fetch, "host=2001:db8::1", "!http_x_forwarded_for"),
	is(`served, 10.0.0.1 - - `+apacheTime+fetch, "host=10.0.0.1"),
	is(`shop.test:443 10.0.0.1 - - `+apacheTime+fetch, "host=10.0.0.1", "vhost=shop.test", "server_port=443"),
	is(`10.0.0.1 - - [2026-03-01T14:00:05+01:00]`+fetch, "time=2026-03-01T14:00:05+01:00", "time_iso8601=2026-03-01T14:00:05+01:00", "status=200"),
	is(`10.0.0.1 - - [01/Mar/2026 14:00:05] "GET / HTTP/1.1" 200 -`, "time=01/Mar/2026 14:00:05", "bytes=-"),
	is(`[01/Mar/2026 14:00:05]`+fetch, "status=200", "!host"),
	is(`a=1 b c d [2026-03-01T14:00:05Z] "hello" 200 e=2`, "a=1", "!status"),
	is(`web | {"a":"b `+apacheTime+` "}`, "!request"),
}

var syslogLines = []lineCase{
	is(`<165>1 2026-03-01T14:00:05.003Z vm.test shop 71 ID47 [a@1 x="1" y="\"\]\\\n"][b ip="::1" ip="::2"] `+"\ufeff"+`paid k=1`,
		"facility=local4", "severity=notice", "priority=165", "time=2026-03-01T14:00:05.003Z", "host=vm.test", "program=shop", "app_name=shop",
		"pid=71", "msgid=ID47", "x=1", "a@1.x=1", `y="]\\n`, "b.ip=::2", "ip=::2", "!b.x", "k=1", "message=paid k=1", "@level=notice"),
	is(`<11>1 - - - - - -`, "severity=err", "facility=user", "!host", "!time", "!pid", "message=", "@level=error"),
	is(`<14>1 - vm app - - [a level="x" pid="3"] {"level":"error","host":"own"}`, "level=error", "a.level=x", "pid=3", "host=own", "hostname=vm"),
	is(`<14>1 - vm app - - [a b="cut`, "program=app", `message=[a b="cut`),
	is(`<0>Mar  1 14:00:05 vm kernel: down`, "severity=emerg", "facility=kern", "time=Mar  1 14:00:05", "program=kernel", "!pid", "@level=emergency"),
	is(`<191>Mar 1 14:00:05 su[4]: a`, "severity=debug", "facility=local7", "!host", "program=su", "pid=4"),
	is(`<11>app: {"a":1,"b`, "program=app", "!a", "@fault="+BrokenInside.Error()),
	is(`<4>low on disk`, "severity=warning", "message=low on disk"),
	is(`<192>a`, "!severity"),
	is(`Mar 01 14:00:05.123456 vm postfix/smtpd[9]: to=ann`, "program=postfix/smtpd", "to=ann", "!severity"),
	is(`Mar  1 14:00:05 2001:db8::1 sshd(pam_unix)[9]: a`, "host=2001:db8::1", "program=sshd(pam_unix)"),
	is(`Mar  1 14:00:05 vm vm app[9]: a`, "host=vm", "program=app"),
	is(`Mar  1 14:00:05 mac Some App[9]: a`, "program=Some App", "message=a"),
	is(`Mar  1 14:00:05 vm last message repeated: 3 times`, "host=vm", "!program", "message=last message repeated: 3 times"),
	is(`Mar  1 14:00:05 box daemon.err ntpd[9]: a`, "facility=daemon", "severity=err", "program=ntpd", "@level=error"),
	is(`2026-03-01T14:00:05.951927+00:00 vm app: a`, "host=vm", "program=app"),
	is(`2026-03-01T14:00:05+0000 vm app[7]:   at b`, "pid=7", "message=  at b"),
	is(`2026-03-01T14:00:05.951927+00:00 vm app[7] a`, "pid=7", "message=a"),
	is(`<134>Mar  1 14:00:05 vm nginx: ::1 - - `+apacheTime+` "GET / HTTP/1.1" 502 3`, "host=::1", "hostname=vm", "severity=info", "@level=error"),

	is(`Mar  1 14:00:05 2026 vm app: a`, "time=Mar  1 14:00:05 2026", "host=vm"),
	is(`Sun 2026-03-01 14:00:05 CET vm app[7]: a`, "time=Sun 2026-03-01 14:00:05 CET", "host=vm", "pid=7"),
	is(`1772373605.000001 vm app[7]: a`, "time=1772373605.000001", "program=app"),
	is(`[   12.000001] vm kernel: a`, "host=vm", "program=kernel"),

	is(`[   12.000001] usb 1-1: new device`, "!host"),
	is(`Mar  1 14:00:05 INFO main: a`, "!host"),
	is(`Mar  1 14:00:05 user=ann a`, "!host", "user=ann"),
	is(`2026-03-01T14:00:05Z Error reading: a`, "!host"),
	is(`2026-03-01T14:00:05Z cannot connect: a`, "!host"),
	is(`2026-03-01T14:00:05.769756612+00:00 stdout F app[1]: a`, "!host"),
}

const haproxyStart = `192.0.2.1:478 [01/Mar/2026:14:00:05.102] fe be/s1 `

var proxyLines = []lineCase{
	is(`Mar  1 14:00:05 lb haproxy[5]: `+haproxyStart+`3/1/4/2/10 503 16 - c=d sH-- 9/8/7/6/+1 11/12 {a b|c} {} "GET https://shop.test/a?b HTTP/2.0"`,
		"host=192.0.2.1", "client_ip=192.0.2.1", "client_port=478", "hostname=lb", "time=01/Mar/2026:14:00:05.102", "frontend_name=fe", "backend_name=be",
		"server_name=s1", "TR=3", "Tw=1", "Tc=4", "Tr=2", "Ta=10", "status=503", "status_code=503", "bytes=16", "captured_response_cookie=c=d",
		"termination_state=sH--", "actconn=9", "srv_conn=6", "retries=+1", "backend_queue=12", "captured_request_headers=a b|c",
		"captured_response_headers=", "path=/a?b", "url=https://shop.test/a?b", "uri=/a", "protocol=HTTP/2.0", "@level=error"),
	is(`::1:478 [01/Mar/2026:14:00:05.102] fe~ fe/<NOSRV> -1/-1/-1/-1/0 400 0 - - PR-- 1/1/0/0/0 0/0 "<BADREQ>" 0/0000000000000000/0/0/1 shop.test/TLSv1.3/AES`,
		"host=::1", "server_name=<NOSRV>", "Tc=-1", "request=<BADREQ>", "ssl_fc_sni=shop.test", "ssl_version=TLSv1.3", "!captured_request_headers"),
	is(haproxyStart+`0/0/0/0/0 200 1 - - ---- 1/1/0/0/0 0/0 "GET /cut`, "path=/cut"),
	is(haproxyStart+`1/0/5 144 -- 1/1/0/0/0 0/0`, "Tt=5", "bytes=144", "!status", "@level=info"),
	is(`192.0.2.1:478 [01/Mar/2026:14:00:05.102] fe/1: SSL handshake failure`, "host=192.0.2.1", "frontend_name=fe", "message=SSL handshake failure"),
	is(haproxyStart+`SSL handshake failure`, "!bytes"),

	is(`[2026-03-01T14:00:05.102Z] "POST /a?b HTTP/2" 503 UF,URX 7 91 30 - "203.0.113.9,10.0.0.1" "a "b"c" "id" "shop" "tcp://10.0.0.2:80"`,
		"status=503", "response_flags=UF,URX", "bytes_received=7", "bytes=91", "duration=30", "upstream_service_time=-", "host=203.0.113.9", `agent=a "b"c`,
		"request_id=id", "authority=shop", "upstream_host=tcp://10.0.0.2:80", "method=POST", "query=b", "time=2026-03-01T14:00:05.102Z"),
	is(`[2026-03-01T14:00:05.102Z] "GET / HTTP/1.1" 200 - via_upstream - "a: b" 0 5 4 3 "-" "curl" "id" "shop" "10.0.0.2:80" outbound|80||shop 10.0.0.3:1 10.0.0.4:80 10.0.0.5:2 - main`,
		"response_code_details=via_upstream", "upstream_transport_failure_reason=a: b", "!mixer_status", "bytes=5", "upstream_cluster=outbound|80||shop", "host=10.0.0.5", "route_name=main"),
	is(`[2026-03-01T14:00:05.102Z] "- - -" 0 NR "m" "-" 0 6 0 - "-" "-" "-" "-" "-" - - 10.0.0.4:80 10.0.0.5:2 - -`,
		"mixer_status=m", "!response_code_details", "bytes=6", "status=0", "path=-"),
	is(`[2026-03-01T14:00:05.102Z] "GET / HTTP/1.1" 503 "own" 7`, "status=503", "!bytes"),

	is(`h2 2026-03-01T14:00:05.000001Z app/lb/1 [2001:db8::1]:28 - -1 -1 -1 503 - 34 366 "GET https://shop.test:443/a?b=1 HTTP/2.0" "a \"b\"" C TLSv1.2 arn:g "Root=1" "shop.test" "arn:c" 0 `+
		`2026-03-01T14:00:04.000000Z "forward" "-" "-" "10.0.0.1:80 10.0.0.2:80" "-" "Ambiguous" "-" TID_1`,
		"type=h2", "host=2001:db8::1", "client_port=28", "target_ip=-", "status=503", "target_status_code=-", "bytes=366", "path=/a?b=1", `agent=a "b"`,
		"trace_id=Root=1", "target_port_list=10.0.0.1:80 10.0.0.2:80", "classification=Ambiguous", "conn_trace_id=TID_1", "!transformed_host", "!Root"),
	is(`2026-03-01T14:00:05.000001Z lb 192.0.2.1:28 10.0.0.1:80 0.1 0.2 0.3 404 403 0 29 "GET http://shop.test:80/ HTTP/1.1" "curl" - -`,
		"elb=lb", "backend_ip=10.0.0.1", "backend_processing_time=0.2", "status=404", "backend_status_code=403", "uri=/", "agent=curl"),
	is(`2026-03-01T14:00:05.000001Z lb 192.0.2.1:28 10.0.0.1:80 0.1 0.2 0.3 - - 82 305 "- - - " "-" - -`, "bytes=305", "path=-", "protocol=-"),
	is(`tls 2.0 2026-03-01T14:00:05 net/lb/1 g3 192.0.2.1:28 10.0.0.1:443 5 2 98 246 - arn:c - C tlsv12 - shop.test h2 h2 "h2","http/1.1" 2026-03-01T14:00:00`,
		"destination_port=443", "tls_handshake_time=2", "bytes=246", `alpn_client_preference_list="h2","http/1.1"`, "tls_connection_creation_time=2026-03-01T14:00:00"),
	is(strings.Repeat("0a", 32)+` pics `+apacheTime+` 192.0.2.1 arn:u 3E REST.GET.OBJECT a.png "GET /pics/a.png?v=1 HTTP/1.1" 404 NoSuchKey 243 - 7 - "-" ""odd"" - aGk= SigV4 C AuthHeader s3.test TLSv1.2 - Yes`,
		"bucket=pics", "host=192.0.2.1", "user=arn:u", "key=a.png", "uri=/pics/a.png", "status=404", "error_code=NoSuchKey", `agent="odd"`, "host_id=aGk=", "acl_required=Yes"),
	is(strings.Repeat("0a", 32)+` pics `+apacheTime+` ::1 - 3E BATCH.DELETE.OBJECT a.png - 204 - - 5 - - - - -`, "host=::1", "status=204", "object_size=5", "agent=-"),

	is(`2026/03/01 14:00:05 [crit] 7#8: *42 cannot, user=ann, client: ::1, server: shop, request: "GET /a?q={"b":1} HTTP/1.1", upstream: "http://10.0.0.1/a", host: "shop.test", referrer: "x, host: "y""`,
		"level=crit", "@level=fatal", "pid=7", "tid=8", "connection=42", "@message=cannot, user=ann", "user=ann", "client=::1", "server=shop", `query=q={"b":1}`,
		"upstream=http://10.0.0.1/a", "host=shop.test", `referer=x, host: "y"`, "time=2026/03/01 14:00:05"),
	is(`2026/03/01 14:00:05 [error] 7#7: *1 a, udp client: ::1, server: 0.0.0.0:53, upstream: "10.0.0.1:53", bytes from/to client:1/0, bytes from/to upstream:0/1`,
		"client=::1", "upstream=10.0.0.1:53", "message=a"),
	is(`2026/03/01 14:00:05 [info] 7#7: *1 a, client: ::1 using starttls, server: :25, login: "ann", upstream: 10.0.0.1:25`, "client=::1", "login=ann", "upstream=10.0.0.1:25"),
	is(`2026/03/01 14:00:05 [notice] 7#7: sent {"a`, "message=sent {\"a", "!connection", "!client", "!@fault"),
	is(`web-1  | 2026/03/01 14:00:05 [warn] 7#7: a`, "level=warn"),
	is(`2026-03-01T14:00:05.769756612Z stderr F 2026/03/01 14:00:05 [warn] 7#7: a`, "level=warn"),
	is(`[pod/web/c] 2026-03-01T14:00:05.769756612Z 2026/03/01 14:00:05 [warn] 7#7: a`, "level=warn"),
	is(`2026/03/01 14:00:05 [error] 7 workers`, "!pid"),
}

func TestAccessLogs(t *testing.T) { checkLines(t, nil, accessLines...) }

func TestSyslog(t *testing.T) { checkLines(t, nil, syslogLines...) }

func TestLogsOfProxies(t *testing.T) { checkLines(t, nil, proxyLines...) }

func TestFixedFormatsDoNotAllocate(t *testing.T) {
	var opts Options
	opts.WantSummary()
	opts.Paths.Add("client_ip")
	p := NewParser(&opts)
	for _, c := range slices.Concat(accessLines, syslogLines, proxyLines) {
		line := []byte(c.line)
		if n := testing.AllocsPerRun(2, func() { p.Parse(line, nil) }); n > 0 {
			t.Errorf("%v allocations for %s", n, line)
		}
	}
}

// FuzzFixedFormats checks that values are parts of their lines, as prefilters assume.
func FuzzFixedFormats(f *testing.F) {
	for _, c := range slices.Concat(accessLines, syslogLines, proxyLines) {
		f.Add(c.line)
	}
	paths := []string{"host", "user", "time", "uri", "query", "status", "agent", "program", "pid", "a.b", "client_port", "upstream", "message", "severity"}
	var opts Options
	opts.WantSummary()
	for _, path := range paths {
		opts.Paths.Add(path)
	}
	p := NewParser(&opts)
	f.Fuzz(func(t *testing.T, line string) {
		p.Parse([]byte(line), nil)
		if strings.Contains(line, `\`) || strings.Contains(line, "=") && !strings.HasPrefix(line, "<") || strings.Contains(line, "{") {
			return // logfmt and JSON may be encoded
		}
		for slot, path := range paths {
			if raw := p.Fields.Value(fields.Slot(slot)).Raw(); !IsDerived(path, string(raw)) && !strings.Contains(line, string(raw)) {
				t.Errorf("%s is %q, which is not in %q", path, raw, line)
			}
		}
	})
}
