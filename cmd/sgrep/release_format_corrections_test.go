//go:build unix

package main

const (
	accessTime = " [01/Mar/2026:14:00:05 +0000] "
	accessEnd  = accessTime + `"GET / HTTP/1.1" 200 3`
)

// formatCorrections are about the fields of fixed formats, such as access logs.
var formatCorrections = []correction{
	fieldCorrection(`an access log has \xHH`, `::1 - l\xC3\xA9a`+accessTime+`"GET /caf\xC3\xA9 HTTP/1.1" 200 3`, "user,path", "léa\t/café"),
	fieldCorrection("a request's path may have blanks", `::1 - -`+accessTime+`"GET /a b HTTP/1.1" 400 3`, "path,protocol", "/a b\tHTTP/1.1"),
	fieldCorrection("a path has a uri and a query", `::1 - -`+accessTime+`"GET /a?b HTTP/1.1" 200 3`, "uri,query", "/a\tb"),
	fieldCorrection("nginx's main format has the forwarded addresses", `::1 - -`+accessTime+`"GET / HTTP/1.1" 200 3 "-" "-" "::2"`, "http_x_forwarded_for", "::2"),
	fieldCorrection("a user's name may have many words", `::1 - Ann de Lee`+accessEnd, "host,user", "::1\tAnn de Lee"),
	fieldCorrection("the quotes around an address are no part of it", `"::1" - -`+accessEnd, "host", "::1"),
	fieldCorrection("the client is the first of forwarded addresses", `203.0.113.9, 10.0.0.1 - -`+accessEnd, "host", "203.0.113.9"),
	fieldCorrection("an access log may have a virtual host", `shop.test:80 ::1 - -`+accessEnd, "vhost", "shop.test"),
	fieldCorrection("an access log may have ISO times", `::1 - - [2026-03-01T14:00:05+00:00] "GET / HTTP/1.1" 200 3`, "status", "200"),
	fieldCorrection("syslog's header has fields", `<11>Mar  1 14:00:05 vm app[7]: a`, "host,program,pid,severity", "vm\tapp\t7\terr"),
	fieldCorrection("syslog's structured data has its own escapes", `<11>1 - vm app - - [a b="\]\t"] c`, "b", `]\\t`),
	fieldCorrection("HAProxy's log has fields", `::1:478 [01/Mar/2026:14:00:05.102] fe be/s1 3/0/0/2/5 503 16 - - ---- 6/6/0/0/0 0/0 "GET /a HTTP/1.1"`, "status", "503"),
	fieldCorrection("Envoy's log has fields", `[2026-03-01T14:00:05.102Z] "GET / HTTP/2" 503 UF 0 91 3 - "-" "curl" "id" "shop" "-"`, "status", "503"),
	fieldCorrection("the logs of AWS have fields", `2026-03-01T14:00:05.000001Z lb ::1:28 - -1 -1 -1 503 - 0 0 "GET http://a:80/ HTTP/1.1"`, "status", "503"),
	fieldCorrection("nginx's error log has fields", `2026/03/01 14:00:05 [warn] 7#7: *1 a k=1, client: ::1, server: shop`, "level,client,k", "warn\t::1\t1"),
}
