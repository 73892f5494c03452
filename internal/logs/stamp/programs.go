package stamp

import (
	"bytes"
	"strings"

	"github.com/sgrep/sgrep/internal/logs/ascii"
)

// These programs put the timestamp where no general rule would look, or after text that may hold other times.
var (
	flowLog     = format{name: "Unix time of a VPC flow log"}
	redisSignal = format{name: "Unix time of Redis's signal handler"}
	accessISO   = format{name: "ISO 8601 in an access log", distinct: true}
	sccm        = format{name: "Configuration Manager"}
)

// readFlowLog reads the start of a flow in the default format of AWS.
func readFlowLog(line []byte, m *match) bool {
	const interfaceColumn, startColumn = 3, 11
	if !ascii.HasPrefix(column(line, interfaceColumn), "eni-") {
		return false
	}
	text := column(line, startColumn)
	rest, ok := m.readRecentEpoch(text)
	if ok {
		m.found(&flowLog, text, rest)
		m.place = afterLevel
	}
	return ok
}

const sccmStart = "<![LOG["

// readSCCM reads the fields after the message. The number after the time is a bias: the minutes
// that UTC is ahead.
func readSCCM(line []byte, m *match) bool {
	m.misfit = true
	_, text, _ := bytes.Cut(line, []byte(`]LOG]!><time="`))
	m.civil = civil{}
	rest, _, ok := m.readClock(text)
	if !ok {
		return false
	}
	bias, date, _ := bytes.Cut(rest, []byte(`" date="`))
	if len(bias) > 0 {
		minutes := bytes.TrimLeft(bias, "+-")
		after, valid := readNumber(minutes, &m.offset, 3, 0, 14*60)
		if !valid || len(after) > 0 || len(minutes) == len(bias) {
			return false
		}
		m.zoned = true
		m.offset *= -60 * signOf(bias[len(bias)-len(minutes)-1])
	}
	rest, ok = Layout(`%m-%d-%Y"`).readFields(date, &m.civil)
	if !ok || !m.valid() {
		return false
	}
	m.misfit = false
	m.found(&sccm, text, rest)
	m.place = afterLevel
	return true
}

// isRailsRequest reports whether a line is the first that Rails writes for a request, after any tags.
func isRailsRequest(line []byte) bool {
	for ascii.At(line, 0) == '[' {
		end := ascii.Count(line, func(c byte) bool { return c != ']' && c != ':' })
		if !ascii.HasPrefix(line[end:], "] ") {
			return false
		}
		line = line[end+len("] "):]
	}
	request, ok := bytes.CutPrefix(line, []byte("Started "))
	return ok && ascii.HasPrefix(request[ascii.Count(request, ascii.IsUpper):], ` "/`)
}

func readRailsRequest(line []byte, m *match) bool {
	_, client, _ := bytes.Cut(line, []byte(`" for `))
	_, text, _ := bytes.Cut(client, []byte(" at "))
	rest, ok := iso8601.read(text, &m.civil)
	m.found(&iso8601, text, rest)
	m.place = afterLevel
	m.misfit = !ok
	return ok
}

// startsWithRequest reports whether what follows a time is as in an access log: `] "GET /` or `] "-"`.
func startsWithRequest(rest []byte) bool {
	request, ok := bytes.CutPrefix(rest, []byte(`] "`))
	method := ascii.Count(request, ascii.IsUpper)
	return ok && (method >= len("GET") && ascii.At(request, method) == ' ' || ascii.HasAnyPrefix(request, `-" `, `" `))
}

// isS3Request reports whether a line starts with the owner of a bucket. The bucket's name, which is next, may hold a time.
func isS3Request(line []byte) bool {
	const ownerSize = 64
	return ascii.At(line, ownerSize) == ' ' && ascii.Count(line, ascii.IsAlnum) == ownerSize
}

// isRubyLevel reports whether text is what Ruby's logger puts before the timestamp.
func isRubyLevel(text []byte) bool {
	return len(text) == len("I, [") && strings.IndexByte("DIWEFA", text[0]) >= 0 && string(text[1:]) == ", ["
}

// isRedisSignalHandler reports whether text is what Redis puts before the Unix time of a line that it writes
// on a signal: "7:signal-handler (", or in old versions "[7 | signal handler] (".
func isRedisSignalHandler(text []byte) bool {
	text = bytes.TrimPrefix(text, []byte("["))
	process := ascii.Digits(text)
	return process > 0 && (string(text[process:]) == ":signal-handler (" || string(text[process:]) == " | signal handler] (")
}

// isChromium reports whether text starts as 1221/140005.123456:ERROR does.
func isChromium(text []byte) bool {
	if ascii.At(text, len("1221")) != '/' || ascii.Digits(text) != len("1221") || ascii.Digits(text[len("1221/"):]) != len("140005") {
		return false
	}
	rest := text[len("1221/140005"):]
	return ascii.At(rest, ascii.Count(rest, func(c byte) bool { return c == '.' || ascii.IsDigit(c) })) == ':'
}

// isSystemCall reports whether what follows a time is strace's, so that a number before it is a process.
func isSystemCall(rest []byte) bool {
	rest = ascii.TrimBlanks(rest)
	name := ascii.Count(rest, func(c byte) bool { return ascii.IsLower(c) || ascii.IsDigit(c) || c == '_' })
	return name > 0 && ascii.At(rest, name) == '(' || ascii.HasAnyPrefix(rest, "<... ", "+++ ", "--- SIG")
}
