package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

func hasNginxVariable(text string) bool {
	for _, after := range strings.Split(text, "$")[1:] {
		if after != "" && (after[0] == '{' || isVariableByte(after[0])) {
			return true
		}
	}
	return false
}

func isVariableByte(c byte) bool { return ascii.IsAlnum(c) || c == '_' }

// readNginx takes log_format with its arguments, some of those arguments, or the bare format.
func (t *template) readNginx(text string) error {
	arguments, err := splitDirective(text)
	named := func() bool { return len(arguments) > 1 && !arguments[0].quoted && !hasNginxVariable(arguments[0].text) }
	switch {
	case startsWithWord(text, "log_format"):
		if err != nil {
			return err
		}
		if len(arguments) < 3 {
			return errors.New("log_format takes a name and a format")
		}
		arguments = arguments[2:]
	case err != nil || !arePieces(text, arguments):
		return t.addNginxFormat(unescapeArgument(text))
	case named() && !strings.HasPrefix(arguments[0].text, "escape="):
		arguments = arguments[1:]
	}
	if escape, ok := strings.CutPrefix(arguments[0].text, "escape="); ok {
		if escape != "default" && escape != "json" && escape != "none" {
			return fmt.Errorf("escape= takes default, json or none, and not %q", escape)
		}
		t.unescaped = escape == "none"
		arguments = arguments[1:]
	}
	for _, piece := range arguments {
		// A variable ends with its piece, so the pieces cannot be joined first.
		if err := t.addNginxFormat(piece.text); err != nil {
			return err
		}
	}
	return nil
}

// arePieces tells the quoted arguments of log_format from a format that has quotes of its own, as "$a" "$b" has.
func arePieces(text string, arguments []argument) bool {
	first := slices.IndexFunc(arguments, func(a argument) bool { return a.quoted })
	if first < 0 || first > 2 {
		return false
	}
	for i, a := range arguments {
		if i < first && hasNginxVariable(a.text) || i >= first && !a.quoted {
			return false
		}
	}
	text = strings.TrimSpace(text)
	if strings.HasSuffix(text, ";") || strings.HasPrefix(text, "escape=") {
		return true
	}
	return first == 0 && (text[0] == '\'' || len(arguments) == 1 && strings.Contains(text, " ") || strings.Contains(text, "\n"))
}

func (t *template) addNginxFormat(format string) error {
	for {
		before, rest, found := strings.Cut(format, "$")
		t.addText(before)
		if !found {
			return nil
		}
		rest, braced := strings.CutPrefix(rest, "{")
		name := rest[:ascii.Count([]byte(rest), isVariableByte)]
		format = rest[len(name):]
		if name == "" || braced && !strings.HasPrefix(format, "}") {
			return fmt.Errorf("the template has no variable's name in %.20q", "$"+rest)
		}
		if braced {
			format = format[len("}"):]
		}
		t.addVariable(nginxVariable(strings.ToLower(name)))
	}
}

// nginxVariable says what is known of the values of one of nginx's variables.
func nginxVariable(name string) variable {
	v := variable{name: name}
	switch name {
	case "remote_addr":
		v.role, v.class = asHost, hostName
	case "host", "http_host", "hostname", "server_name", "server_addr", "realip_remote_addr", "proxy_protocol_addr":
		v.class = hostName
	case "remote_user":
		v.role = asUser
	case "time_local":
		v.role, v.class, v.blanks = asTime, timeText, 1
	case "time_iso8601":
		v.role, v.class = asTime, timeText
	case "msec":
		v.role, v.class = asTime, decimal
	case "request":
		v.role, v.blanks = asRequest, 2
	case "request_method":
		v.role, v.class = asMethod, oneWord
	case "request_uri":
		v.role, v.class = asPath, pathText
	case "uri", "document_uri":
		v.role, v.class = asURI, pathText
	case "is_args":
		v.class = questionMark
	case "args", "query_string":
		v.role = asQuery
	case "server_protocol":
		v.role, v.class = asProtocol, oneWord
	case "status":
		v.role, v.class = asStatus, statusCode
	case "body_bytes_sent", "bytes_sent":
		v.role, v.class = asBytes, decimal
	case "http_referer":
		v.role = asReferer
	case "http_user_agent":
		v.role = asAgent
	case "http_x_forwarded_for", "proxy_add_x_forwarded_for":
		v.role, v.class = asForwardedFor, list
	case "upstream_addr", "upstream_status", "upstream_response_time", "upstream_connect_time", "upstream_header_time",
		"upstream_queue_time", "upstream_response_length", "upstream_bytes_received", "upstream_bytes_sent":
		v.class = list
	case "request_time", "request_length", "remote_port", "server_port", "connection", "connection_requests", "connection_time",
		"pid", "gzip_ratio", "bytes_received", "session_time":
		v.class = decimal
	case "scheme", "request_id", "ssl_protocol", "ssl_cipher", "upstream_cache_status", "pipe":
		v.class = oneWord
	}
	return v
}
