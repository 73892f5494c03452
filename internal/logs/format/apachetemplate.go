package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

func isApacheDirective(text string) bool {
	return startsWithWord(text, "LogFormat") || startsWithWord(text, "CustomLog")
}

// readApache takes LogFormat or CustomLog with its arguments, the quoted format with any nickname, or the bare format.
func (t *template) readApache(text string) error {
	arguments, err := splitDirective(text)
	if !isApacheDirective(text) {
		nickname := len(arguments) == 2 && !arguments[1].quoted && !strings.Contains(arguments[1].text, "%")
		if err == nil && (nickname || len(arguments) == 1) && arguments[0].quoted && strings.Count(text, "%") > 1 {
			return t.addApacheFormat(arguments[0].text)
		}
		return t.addApacheFormat(unescapeArgument(text))
	}
	format := 1
	if startsWithWord(text, "CustomLog") {
		format = 2
	}
	switch {
	case err != nil:
		return err
	case len(arguments) <= format:
		return fmt.Errorf("%s has no format after it", arguments[0].text)
	case len(arguments) > format+2:
		return fmt.Errorf(`%s has too many arguments: give one directive, with \" for each quote in its format`, arguments[0].text)
	}
	return t.addApacheFormat(arguments[format].text)
}

func (t *template) addApacheFormat(format string) error {
	for {
		before, item, found := strings.Cut(format, "%")
		t.addText(before)
		if !found {
			return nil
		}
		if rest, ok := strings.CutPrefix(item, "%"); ok {
			t.addText("%")
			format = rest
			continue
		}
		const modifiers = "<>!,0123456789"
		rest := strings.TrimLeft(item, modifiers)
		var parameter string
		if strings.HasPrefix(rest, "{") {
			parameter, rest, _ = strings.Cut(rest[1:], "}")
			rest = strings.TrimLeft(rest, modifiers)
		}
		size := 1
		if strings.HasPrefix(rest, "^") {
			size = len("^ti")
		}
		size = min(size, len(rest))
		format = rest[size:]
		if !t.addApacheItem(rest[:size], parameter) {
			return fmt.Errorf("the template has %.20q, which is none of Apache's directives", "%"+item[:len(item)-len(format)])
		}
	}
}

// addApacheItem gives a directive of mod_log_config or mod_logio the name of nginx's variable for the same, if there is one.
func (t *template) addApacheItem(letter, parameter string) (known bool) {
	if letter == "t" {
		t.addApacheTime(parameter)
		return true
	}
	header := strings.ReplaceAll(strings.ToLower(parameter), "-", "_")
	var v variable
	switch letter {
	case "h":
		v = variable{name: "remote_host", role: asHost, class: hostName}
	case "q":
		v = variable{name: "query_string", role: asQuery, class: markedQuery}
	case "p":
		v = nginxVariable("server_port")
		if header == "remote" {
			v = nginxVariable("remote_port")
		}
	case "D":
		v = variable{name: "duration_us", class: decimal}
	case "T":
		v = variable{name: "duration_" + cmp.Or(header, "s"), class: decimal}
	case "P":
		v = variable{name: cmp.Or(header, "pid"), class: oneWord}
	case "l":
		v = variable{name: "ident", class: oneWord}
	case "v", "V":
		v = nginxVariable("server_name")
		v.label = "vhost"
	case "e", "n", "x", "c":
		v = variable{name: parameter}
	default:
		v = nginxVariable(apacheName(letter, header))
	}
	t.addVariable(v)
	return v.name != ""
}

func apacheName(letter, header string) string {
	for _, row := range [...]struct{ letter, name string }{
		{"a", "remote_addr"}, {"A", "server_addr"}, {"b", "body_bytes_sent"}, {"B", "body_bytes_sent"}, {"f", "request_filename"},
		{"H", "server_protocol"}, {"I", "bytes_received"}, {"k", "keepalive_requests"}, {"L", "log_id"}, {"m", "request_method"},
		{"O", "bytes_sent"}, {"r", "request"}, {"R", "handler"}, {"s", "status"}, {"S", "bytes_transferred"}, {"u", "remote_user"},
		{"U", "uri"}, {"X", "connection_status"}, {"^FB", "first_byte_us"},
		{"i", "http_"}, {"o", "sent_http_"}, {"C", "cookie_"}, {"^ti", "trailer_"}, {"^to", "sent_trailer_"},
	} {
		switch isPrefix := strings.HasSuffix(row.name, "_"); {
		case row.letter != letter:
		case !isPrefix:
			return row.name
		case header != "":
			return row.name + header
		}
	}
	return ""
}

// addApacheTime makes one value of a time, its fraction and its zone, which take a directive each.
func (t *template) addApacheTime(layout string) {
	name := "time"
	if strings.HasPrefix(layout, "end:") && slices.ContainsFunc(t.variables, func(v variable) bool { return v.role == asTime }) {
		name = "end_time"
	}
	if when, rest, _ := strings.Cut(layout, ":"); when == "begin" || when == "end" {
		layout = rest
	}
	last := len(t.variables) - 1
	continues := strings.HasSuffix(layout, "_frac") || strings.TrimSpace(layout) == "%z" || strings.TrimSpace(layout) == "%Z"
	switch {
	case layout == "":
		t.addText("[")
		t.addVariable(nginxVariable("time_local"))
		t.addText("]")
	case continues && last >= 0 && t.variables[last].role == asTime && len(t.variables[last].after) <= 1:
		t.variables[last].blanks += blanksInTime(string(t.variables[last].after) + layout)
		t.variables[last].after = nil
	default:
		t.addVariable(variable{name: name, role: asTime, blanks: blanksInTime(layout)})
	}
}

// blanksInTime returns how many runs of blanks strftime writes for a layout.
func blanksInTime(layout string) int {
	return len(strings.Fields("x"+strings.NewReplacer("%c", "a b c d e", "%r", "a b").Replace(layout)+"x")) - 1
}
