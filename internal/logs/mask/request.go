package mask

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// appendRequest appends the form of the method and the path that the message of an access log starts with, and returns
// what follows the protocol. There the path tells the kind of request, so only its query and its segments with digits are masked.
func appendRequest(form, message []byte) (_, rest []byte) {
	method := message[:ascii.Count(message, ascii.IsUpper)]
	if !isMethod(method) || !ascii.HasPrefix(message[len(method):], " /") {
		return form, message
	}
	rest = message[len(method)+1:]
	target := rest[:ascii.Count(rest, func(c byte) bool { return classes[c] != blank })]
	path, _, hasQuery := bytes.Cut(target[1:], []byte{'?'})
	form = append(append(form, method...), ' ')
	for segment := range bytes.SplitSeq(path, []byte{'/'}) {
		form = append(form, '/')
		if ascii.Count(segment, isOfPlainSegment) == len(segment) || isVersion(segment) {
			form = append(form, segment...)
		} else {
			form = append(form, variable)
		}
	}
	if hasQuery {
		form = append(form, '?', variable)
	}
	rest = rest[len(target):]
	if ascii.HasPrefix(rest, " HTTP/") {
		rest = rest[1+len(ascii.FirstWord(rest[1:])):]
	}
	return form, rest
}

func isOfPlainSegment(c byte) bool { return ascii.IsNameByte(c) && !ascii.IsDigit(c) }

// isVersion is for v1 to v9.
func isVersion(segment []byte) bool {
	return len(segment) == len("v1") && segment[0] == 'v' && ascii.IsDigit(segment[1])
}

func isMethod(word []byte) bool {
	switch string(word) {
	case "GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "CONNECT":
		return true
	}
	return false
}
