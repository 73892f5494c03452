package stamp

import (
	"bytes"
	"iter"
	"slices"
	"strings"
)

// The names of fields that hold a line's time. A field in fallbackNames may also hold
// some other date, so it counts only if the line has none of timeNames.
var (
	timeNames = []string{
		"time", "ts", "timestamp", "@timestamp", "@t", "time_local", "time_iso8601", "timemillis", "__realtime_timestamp",
	}
	fallbackNames = []string{"t", "date", "datetime", "asctime", "eventtime", "event_time", "_time"}
)

func containsFold(names []string, name []byte) bool {
	return slices.ContainsFunc(names, func(n string) bool { return len(n) == len(name) && strings.EqualFold(n, string(name)) })
}

// findField looks for the time field of a line of JSON or logfmt.
func (m *match) findField(line []byte, formats []format) (found bool) {
	for name, value := range fields(line) {
		preferred := containsFold(timeNames, name)
		if !preferred && (found || !containsFold(fallbackNames, name)) {
			continue
		}
		for i := range formats {
			var c civil
			if rest, ok := formats[i].read(value, &c); ok {
				*m = match{kind: kind{place: field}, civil: c, rest: rest, preferred: preferred}
				found = true
				if formats[i].ambiguous {
					m.format = &formats[i]
				}
				if preferred {
					return true
				}
				break
			}
		}
	}
	return found
}

// fields yields the name of each field, and the line from its value on.
func fields(line []byte) iter.Seq2[[]byte, []byte] {
	return func(yield func(name, value []byte) bool) {
		switch {
		case len(line) == 0, isDigit(line[0]):
		case line[0] == '{':
			jsonFields(line, yield)
		default:
			logfmtFields(line, yield)
		}
	}
}

// jsonFields yields the top-level fields of a JSON object.
func jsonFields(text []byte, yield func(name, value []byte) bool) {
	for depth := 0; len(text) > 0; {
		c := text[0]
		text = text[1:]
		switch c {
		case '{', '[':
			depth++
		case '}', ']':
			depth--
		case '"':
			var name []byte
			name, text = cutQuoted(text)
			value := trimBlanks(text)
			if depth == 1 && len(value) > 0 && value[0] == ':' && !yield(name, trimQuote(trimBlanks(value[1:]))) {
				return
			}
		}
	}
}

// logfmtFields yields the fields of a logfmt line. It stops at the first word that is not name=value.
func logfmtFields(text []byte, yield func(name, value []byte) bool) {
	for {
		end := bytes.IndexAny(text, "= \t\"")
		if end <= 0 || text[end] != '=' || !yield(text[:end], trimQuote(text[end+1:])) {
			return
		}
		text = text[end+1:]
		if len(text) > 0 && text[0] == '"' {
			_, text = cutQuoted(text[1:])
		}
		_, text, _ = bytes.Cut(text, []byte{' '})
		text = trimBlanks(text)
	}
}

// cutQuoted splits text at the quote that ends it.
func cutQuoted(text []byte) (inside, rest []byte) {
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			return text[:i], text[i+1:]
		}
	}
	return text, nil
}

func trimQuote(text []byte) []byte { return bytes.TrimPrefix(text, []byte{'"'}) }

func trimBlanks(text []byte) []byte {
	for len(text) > 0 && isBlank(text[0]) {
		text = text[1:]
	}
	return text
}
