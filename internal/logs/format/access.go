package format

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
)

// accessFields are the names of the fields of the common and combined formats: ours, and
// those of nginx's variables.
var accessFields = [...][2]string{
	{"host", "remote_addr"}, {"ident", "ident"}, {"user", "remote_user"}, {"time", "time_local"},
	{"request", "request"}, {"status", "status"}, {"bytes", "body_bytes_sent"}, {"referer", "http_referer"}, {"agent", "http_user_agent"},
	{"method", "request_method"}, {"path", "request_uri"}, {"protocol", "server_protocol"},
}

// The indexes in accessFields.
const (
	hostField    = 0
	userField    = 2
	timeField    = 3
	requestField = 4
	bytesField   = 6
	agentField   = 8
	methodField  = 9
)

// maxUserWords is how many words a user's name may have. With three, a prefix that ends in a dash
// would make a name of the host, the ident and the user.
const maxUserWords = 2

// parseAccessLog reads a line such as
//
//	::1 - ann [01/Mar/2026:14:00:05 +0000] "GET / HTTP/1.1" 200 512 "-" "curl"
//
// after any prefix, and any logfmt after it.
func parseAccessLog(p *Parser, line []byte) bool {
	const timeSize = len("01/Mar/2026:14:00:05 +0000")
	end := bytes.Index(line[:min(len(line), 2*maxPrefix)], []byte(`] "`))
	start := end - timeSize
	if start < 2 || line[start-1] != '[' || line[start+len("01")] != '/' {
		return false
	}
	var values [len(accessFields)]fields.Value
	values[timeField] = fields.Plain(fields.String, line[start:end])
	before := line[:start-2]
	for field := timeField - 1; field >= hostField; field-- {
		space := bytes.LastIndexByte(before, ' ')
		if dash := bytes.LastIndex(before, []byte(" - ")); field == userField && dash >= 0 && bytes.Count(before[dash:], []byte{' '}) <= maxUserWords+1 {
			space = dash + len(" -") // the user's name may have spaces, and the ident is nearly always a dash
		}
		values[field] = fields.Plain(fields.Bare, before[space+1:])
		before = before[:max(space, 0)]
	}
	i := end + len("]")
	for field := requestField; field <= agentField; field++ {
		next := i + ascii.Count(line[i:], ascii.IsBlank)
		if next == len(line) || field > bytesField && line[next] != '"' {
			break
		}
		values[field], i = fields.CutWord(line, next)
	}
	request := &values[requestField]
	for field, rest := methodField, request.Raw(); field < len(values) && len(rest) > 0; field++ {
		var word []byte
		word, rest, _ = bytes.Cut(rest, []byte{' '})
		values[field] = request.Part(word)
	}
	for field, names := range accessFields {
		p.Fields.Put([]byte(names[0]), values[field])
		p.Fields.Put([]byte(names[1]), values[field])
	}
	p.Fields.PutLogfmt(line[i:])
	return true
}
