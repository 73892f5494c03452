package format

import (
	"bytes"
	"slices"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/fields"
)

const (
	// maxBeforeRequest is how far into a line its request may start.
	maxBeforeRequest = 512

	// maxTime is the size of the longest time between brackets.
	maxTime = len("2026-03-01 14:00:05.000000000 +0000 CEST")

	// maxUserWords is how many words a user's name may have, unless an address shows where it starts. With
	// three, a prefix that ends in a dash would make a name of the host, the ident and the user.
	maxUserWords = 2
)

// An accessLog is the format of a line such as
//
//	::1 - ann [01/Mar/2026:14:00:05 +0000] "GET / HTTP/1.1" 200 512 "-" "curl" "203.0.113.9"
//
// after any prefix, and any logfmt after it. The line may end after the size or the agent.
type accessLog struct {
	// These are set at the first line, so that the others cost only what the search asks of them.
	prepared      bool
	wanted        []namedRole
	needsIdentity bool
	needsTime     bool // by nginx's names
	needsParts    bool // of the request
}

func (*accessLog) Name() string { return "access log" }

func (a *accessLog) prepare(p *Parser) {
	a.prepared = true
	a.needsTime = wantsAlias(p, "time_local") || wantsAlias(p, "time_iso8601")
	for i, field := range slices.Concat(commonNames[:], nginxNames[:]) {
		if wantsAlias(p, field.name) || lists(p) && i < len(commonNames) {
			a.wanted = append(a.wanted, field)
			a.needsIdentity = a.needsIdentity || field.role == asHost || field.role == asUser || field.role == asForwardedFor
			a.needsParts = a.needsParts || field.role >= asMethod && field.role <= asProtocol
		}
	}
	a.needsIdentity = a.needsIdentity || wants(p, "ident") || wants(p, "vhost") || wants(p, "server_name") || wants(p, "server_port")
}

func (a *accessLog) Parse(p *Parser, line []byte) bool {
	end := endOfTime(line[:min(len(line), maxBeforeRequest)])
	if end < 0 {
		return false
	}
	const usualTime = len("01/Mar/2026:14:00:05 +0000")
	start := end - usualTime
	usual := start >= 2 && line[start-1] == '[' && line[start+len("01")] == '/'
	if !usual {
		start = bytes.LastIndexByte(line[:end], '[') + 1
	}
	if start == 0 || end-start > maxTime {
		return false
	}
	before := line[:max(start-len(" ["), 0)]
	if bytes.IndexByte(before, '{') >= 0 && bytes.Contains(before, []byte(`{"`)) {
		return false
	}

	var r request
	time := line[start:end]
	r[asTime] = fields.Plain(fields.String, time)
	rest := r.cutAfterTime(line[end+len("]"):])
	if !usual && !isUnusualAccess(before, &r) {
		return false
	}

	if !a.prepared {
		a.prepare(p)
	}
	if a.needsIdentity && len(before) > 0 {
		who := cutIdentity(before)
		who.put(p, &r)
	}
	if a.needsParts {
		r.splitLine()
		r.splitPath()
	}
	r.put(p, a.wanted)
	switch {
	case !a.needsTime:
	case isISODate(time):
		put(p, "time_iso8601", r[asTime])
	default:
		put(p, "time_local", r[asTime])
	}
	if len(rest) > 0 {
		p.Fields.PutLogfmt(rest)
	}
	r.summarise(p, line)
	return true
}

// endOfTime returns the index of the first bracket that a blank and a quote follow, or -1.
func endOfTime(text []byte) int {
	for end := 0; ; end++ {
		i := bytes.IndexByte(text[end:], ']')
		if i < 0 {
			return -1
		}
		end += i
		if ascii.HasPrefix(text[end:], `] "`) {
			return end
		}
	}
}

// isUnusualAccess decides about a line whose time is in another form than Apache's. Many programs put
// such a time in brackets, so more must be right. Django writes nothing before it.
func isUnusualAccess(before []byte, r *request) bool {
	time := r[asTime].Raw()
	status := r[asStatus].Raw()
	switch {
	case len(status) != len("200") || ascii.Digits(status) != len(status):
		return false
	case len(before) == 0:
		return isApacheDate(time)
	}
	who := cutIdentity(before)
	return (isApacheDate(time) || isISODate(time)) && len(who.hosts) > 0 && (string(who.ident) == "-" || isAddress(who.client()))
}

var rolesAfterTime = [...]role{asRequest, asStatus, asBytes, asReferer, asAgent, asForwardedFor}

// cutAfterTime takes the fields from the request on, and returns what follows them.
func (r *request) cutAfterTime(text []byte) (rest []byte) {
	for _, as := range &rolesAfterTime {
		next := ascii.TrimBlanks(text)
		if len(next) == 0 || as >= asReferer && next[0] != '"' {
			break
		}
		v, end := fields.CutWord(next, 0)
		if as == asForwardedFor && !isForwardedFor(v.Raw()) {
			break
		}
		r[as] = v
		text = next[end:]
	}
	return text
}

// isForwardedFor tells the last field of nginx's format "main" from what other formats have there.
func isForwardedFor(text []byte) bool {
	first := firstOfList(text)
	return string(first) == "-" || string(first) == "unknown" || isAddress(first)
}

// An identity is what an access log has before the time.
type identity struct {
	prefix []byte // it may end with a virtual host
	hosts  []byte // one, or those of X-Forwarded-For
	ident  []byte
	user   []byte
}

func cutIdentity(text []byte) identity {
	rest, _ := cutLastWord(text)
	likeliest := identityOf(text, len(rest))
	if string(likeliest.ident) == "-" {
		return likeliest
	}
	// The user's name may have blanks, and the ident is nearly always a dash.
	for end := len(text); ; {
		dash := bytes.LastIndex(text[:end], []byte(" - "))
		if dash < 0 {
			return likeliest
		}
		who := identityOf(text, dash+len(" -"))
		switch {
		case end == len(text) && bytes.Count(who.user, []byte{' '}) < maxUserWords:
			return who
		case isAddress(likeliest.client()):
			return likeliest
		case isAddress(who.client()), string(who.hosts) == "-" && len(who.prefix) == 0:
			return who
		}
		end = dash
	}
}

// identityOf takes the index of the blank before the user.
func identityOf(text []byte, blank int) (who identity) {
	who.user = text[min(blank+1, len(text)):]
	text, who.ident = cutLastWord(text[:blank])
	if quoted, ok := bytes.CutSuffix(text, []byte{'"'}); ok {
		if quote := bytes.LastIndexByte(quoted, '"'); quote >= 0 {
			who.prefix = text[:max(quote-1, 0)]
			who.hosts = quoted[quote+1:]
			return who
		}
	}
	who.prefix, who.hosts = cutLastWord(text)
	for bytes.HasSuffix(who.prefix, []byte{','}) {
		prefix, earlier := cutLastWord(who.prefix)
		if !isForwardedFor(earlier) {
			break
		}
		who.hosts = text[len(who.prefix)-len(earlier):]
		who.prefix = prefix
	}
	return who
}

func (who *identity) client() []byte { return firstOfList(who.hosts) }

func (who *identity) put(p *Parser, r *request) {
	client := who.client()
	r[asHost] = bare(client)
	if len(client) < len(who.hosts) {
		r.offer(asForwardedFor, bare(who.hosts))
	}
	r[asUser] = userName(who.user)
	put(p, "ident", bare(who.ident))

	_, vhost := cutLastWord(who.prefix)
	name, port, _ := bytes.Cut(vhost, []byte{':'})
	if len(name) > 0 && len(port) > 0 && ascii.Digits(port) == len(port) && ascii.Count(name, ascii.IsNameByte) == len(name) {
		put(p, "vhost", bare(name))
		put(p, "server_name", bare(name))
		put(p, "server_port", bare(port))
	}
}

// userName undoes only the escapes of nginx and Apache, as other servers write CORP\tom as it is.
func userName(text []byte) fields.Value {
	if i := bytes.IndexByte(text, '\\'); i >= 0 && ascii.HasAnyPrefix(text[i:], `\x`, `\\`, `\"`) {
		return fields.Escaped(fields.Bare, text)
	}
	return bare(text)
}
