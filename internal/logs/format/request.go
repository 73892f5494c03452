package format

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
	"github.com/sgrep/sgrep/internal/logs/level"
)

// A role is what a field says about a request. It gives the field a name that is the same in all formats.
type role uint8

const (
	noRole role = iota
	asHost      // the client
	asUser
	asTime
	asRequest // the first line of the request, whose parts are the next five
	asMethod
	asPath // the uri and the query
	asURI
	asQuery
	asProtocol
	asStatus
	asBytes
	asReferer
	asAgent
	asForwardedFor
	roles
)

// A namedRole is a field of all formats that have the role.
type namedRole struct {
	name string
	role role
}

var commonNames = [...]namedRole{
	{"host", asHost}, {"user", asUser}, {"time", asTime}, {"request", asRequest}, {"method", asMethod}, {"path", asPath},
	{"uri", asURI}, {"query", asQuery}, {"protocol", asProtocol}, {"status", asStatus}, {"bytes", asBytes},
	{"referer", asReferer}, {"agent", asAgent}, {"http_x_forwarded_for", asForwardedFor},
}

// nginxNames are those of its variables, where they differ from ours.
var nginxNames = [...]namedRole{
	{"remote_addr", asHost}, {"remote_user", asUser}, {"request_method", asMethod}, {"request_uri", asPath},
	{"document_uri", asURI}, {"args", asQuery}, {"query_string", asQuery}, {"server_protocol", asProtocol},
	{"body_bytes_sent", asBytes}, {"http_referer", asReferer}, {"http_user_agent", asAgent},
}

// A request has what a line says about one, by role.
type request [roles]fields.Value

// offer takes a value, unless the role has one.
func (r *request) offer(as role, v fields.Value) {
	if r[as].Kind == fields.Missing {
		r[as] = v
	}
}

// splitLine finds the method, the path and the protocol. The path may have blanks.
func (r *request) splitLine() {
	line := &r[asRequest]
	if len(line.Raw()) == 0 {
		return
	}
	method, path, _ := bytes.Cut(line.Raw(), []byte{' '})
	r.offer(asMethod, line.Part(method))
	path = bytes.Trim(path, " ")
	if space := bytes.LastIndexByte(path, ' '); space >= 0 && isProtocol(path[space+1:]) {
		r.offer(asProtocol, line.Part(path[space+1:]))
		path = path[:space]
	}
	if len(path) > 0 {
		r.offer(asPath, line.Part(path))
	}
}

// isProtocol is for a word such as HTTP/1.1, and for the dash that stands in for one.
func isProtocol(word []byte) bool {
	if ascii.HasPrefix(word, "HTTP") || string(word) == "-" || ascii.Count(word, ascii.IsUpper) == len(word) {
		return true
	}
	name := ascii.Count(word, ascii.IsLetter)
	return ascii.At(word, name) == '/' && ascii.IsDigit(ascii.At(word, name+1)) && ascii.At(word, name+2) == '.'
}

// dropOrigin takes the scheme and the server off the path. Load balancers log them even if the client sent none.
func (r *request) dropOrigin() {
	path := r[asPath].Raw()
	rest := path[ascii.Count(path, ascii.IsLower):]
	if !ascii.HasPrefix(rest, "://") {
		return
	}
	rest = rest[len("://"):]
	if start := bytes.IndexAny(rest, "/?"); start >= 0 {
		r[asPath] = r[asPath].Part(rest[start:])
	}
}

// splitPath finds the uri, and the query if there is one.
func (r *request) splitPath() {
	path := &r[asPath]
	uri, query, hasQuery := bytes.Cut(path.Raw(), []byte{'?'})
	r.offer(asURI, path.Part(uri))
	if hasQuery {
		r.offer(asQuery, path.Part(query))
	}
}

// put gives the parser some fields.
func (r *request) put(p *Parser, names []namedRole) {
	for _, field := range names {
		put(p, field.name, r[field.role])
	}
}

// summarise gives a line the level of its status, which wins over a wrapper's priority. Its message
// is the request, or else all of it.
func (r *request) summarise(p *Parser, line []byte) {
	if !p.WantsSummary() {
		return
	}
	source := fromText
	if status := r[asStatus].Raw(); len(status) == len("200") {
		source = fromKey
	}
	p.offerLevel(level.OfStatus(r[asStatus].Raw()), source)
	switch {
	case r[asRequest].Kind != fields.Missing:
		p.Message = r[asRequest]
	case r[asPath].Kind != fields.Missing:
		p.Message = r[asPath]
	default:
		p.Message = bare(line)
	}
}
