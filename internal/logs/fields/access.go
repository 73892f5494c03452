package fields

import "bytes"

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

// readAccessLog reads a line such as
//
//	::1 - ann [01/Mar/2026:14:00:05 +0000] "GET / HTTP/1.1" 200 512 "-" "curl"
//
// after any prefix. It returns the rest, or all of another kind of line.
func (r *Reader) readAccessLog(line []byte) (rest []byte) {
	const timeSize = len("01/Mar/2026:14:00:05 +0000")
	end := bytes.Index(line[:min(len(line), 2*maxPrefix)], []byte(`] "`))
	start := end - timeSize
	if start < 2 || line[start-1] != '[' || line[start+len("01")] != '/' {
		return line
	}
	var values [len(accessFields)]Value
	values[timeField] = Value{Kind: String, raw: line[start:end]}
	before := line[:start-2]
	for field := timeField - 1; field >= hostField; field-- {
		space := bytes.LastIndexByte(before, ' ')
		if dash := bytes.LastIndex(before, []byte(" - ")); field == userField && dash >= 0 && bytes.Count(before[dash:], []byte{' '}) <= maxUserWords+1 {
			space = dash + len(" -") // the user's name may have spaces, and the ident is nearly always a dash
		}
		values[field] = Value{Kind: Bare, raw: before[space+1:]}
		before = before[:max(space, 0)]
	}
	i := end + len("]")
	for field := requestField; field <= agentField; field++ {
		next := skipSpace(line, i)
		if next == len(line) || field > bytesField && line[next] != '"' {
			break
		}
		values[field], i = cutWord(line, next)
	}
	request := values[requestField]
	for field := methodField; field < len(values) && len(request.raw) > 0; field++ {
		values[field] = request
		values[field].raw, request.raw, _ = bytes.Cut(request.raw, []byte{' '})
	}

	for i, path := range r.paths {
		for field := range accessFields {
			if names := &accessFields[field]; path == names[0] || path == names[1] {
				r.values[i] = values[field]
			}
		}
	}
	return line[i:]
}
