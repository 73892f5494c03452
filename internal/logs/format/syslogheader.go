package format

import (
	"bytes"

	"github.com/sgrep/sgrep/internal/logs/ascii"
	"github.com/sgrep/sgrep/internal/logs/level"
	"github.com/sgrep/sgrep/internal/logs/wrapper"
)

// A syslogHeader is what comes before a program's text. Any part may be empty.
type syslogHeader struct {
	priority           []byte // the number
	facility, severity []byte // by name, as BusyBox writes them
	time, host         []byte
	program, pid       []byte
	messageID, data    []byte // of RFC 5424
}

// cut returns the program's text, if the line has a header.
func (h *syslogHeader) cut(line []byte) (text []byte, ok bool) {
	text = h.cutPriority(line)
	sent := len(h.priority) > 0
	if ascii.HasPrefix(text, "1 ") && hasShape(text, "1 0000-00-00T") || sent && ascii.HasPrefix(text, "1 - ") {
		return h.cutRFC5424(text[len("1 "):]), true
	}
	size, classic := syslogTime(text)
	switch {
	case size > 0:
		h.time = text[:size]
		return h.cutSource(text[size+1:], classic || sent)
	case !sent:
		return nil, false
	}
	if rest, tagged := h.cutTag(text); tagged {
		return rest, true
	}
	return text, true
}

func (h *syslogHeader) cutPriority(line []byte) (rest []byte) {
	if ascii.At(line, 0) != '<' {
		return line
	}
	digits := line[1 : 1+ascii.Digits(line[1:])]
	if len(digits) == 0 || len(digits) > 3 || ascii.At(line, 1+len(digits)) != '>' || priorityOf(digits) >= len(facilityNames)*len(severityNames) {
		return line
	}
	h.priority = digits
	return line[len(digits)+len("<>"):]
}

func priorityOf(digits []byte) (n int) {
	for _, c := range digits {
		n = 10*n + int(c-'0')
	}
	return n
}

// cutRFC5424 takes what follows the version.
func (h *syslogHeader) cutRFC5424(text []byte) []byte {
	h.time, text = cutFirstWord(text)
	h.host, text = cutFirstWord(text)
	h.program, text = cutFirstWord(text)
	h.pid, text = cutFirstWord(text)
	h.messageID, text = cutFirstWord(text)
	if string(ascii.FirstWord(text)) == "-" {
		text = text[len("-"):]
	} else {
		h.data = text[:scanStructuredData(text, func(parameter) {})]
		text = text[len(h.data):]
	}
	text = bytes.TrimPrefix(text, []byte{' '})
	if ascii.At(text, 0) == ' ' && ascii.At(text, 1) != ' ' {
		text = text[1:] // rsyslog keeps the blank that followed the tag of RFC 3164
	}
	return bytes.TrimPrefix(text, []byte("\ufeff"))
}

// syslogTime returns the size of the time that text starts with, if a blank follows it, or 0. The
// classic form is that of RFC 3164. rsyslog writes that of ISO 8601, and journalctl has three more.
func syslogTime(text []byte) (size int, classic bool) {
	const clock = " 00:00:00"
	switch {
	case ascii.At(text, len("0000-00-00")) == 'T' && isISOTime(text):
		size = len("0000-00-00T00:00:00")
	case !startsWithMonth(text):
		return journalTime(text), false
	case hasDayAndClock(text, len("aaa 0")) && (text[len("aaa ")] == ' ' || ascii.IsDigit(text[len("aaa ")])):
		size, classic = len("aaa 00"+clock), true
	case hasDayAndClock(text, len("aaa ")):
		size, classic = len("aaa 0"+clock), true
	default:
		return 0, false
	}
	size += ascii.Count(text[size:], func(c byte) bool { return isNumberByte(c) || c == ':' || c == 'Z' })
	if classic && ascii.HasPrefix(text[size:], " 2") && hasShape(text[size:], " 2000 ") {
		size += len(" 2026")
	}
	if ascii.At(text, size) != ' ' {
		return 0, false
	}
	return size, classic
}

// hasDayAndClock reports whether text has a digit at an index, and then a blank and a time of day.
func hasDayAndClock(text []byte, i int) bool {
	return ascii.IsDigit(ascii.At(text, i)) && ascii.At(text, i+1) == ' ' && isClock(text[i+2:])
}

// journalTime is syslogTime for journalctl's short-full, short-unix and short-monotonic.
func journalTime(text []byte) (size int) {
	const full, unix = "aaa 0000-00-00 00:00:00 ", "0000000000.000000"
	switch {
	case ascii.At(text, len("aaa")) == ' ' && hasShape(text, full):
		size = len(full) + len(ascii.FirstWord(text[len(full):]))
	case ascii.At(text, len("0000000000")) == '.' && hasShape(text, unix):
		size = len(unix)
	case ascii.At(text, 0) == '[':
		seconds := ascii.TrimBlanks(text[1:])
		if fraction := seconds[ascii.Digits(seconds):]; hasShape(fraction, ".000000]") {
			size = len(text) - len(fraction) + len(".000000]")
		}
	}
	if ascii.At(text, size) != ' ' {
		return 0
	}
	return size
}

func startsWithMonth(text []byte) bool {
	switch string(text[:min(len(text), len("Jan "))]) {
	case "Jan ", "Feb ", "Mar ", "Apr ", "May ", "Jun ", "Jul ", "Aug ", "Sep ", "Oct ", "Nov ", "Dec ":
		return true
	}
	return false
}

// cutSource takes the host and the tag, either of which may be left out. Many programs start their own
// lines with a time, so unless the line is surely syslog's, it needs a process number, the kernel's tag, or
// both a tag and an ISO time with the zone's offset, as syslog servers write it.
func (h *syslogHeader) cutSource(text []byte, sure bool) (rest []byte, ok bool) {
	host, afterHost := cutFirstWord(text)
	if !isHostName(host) {
		rest, tagged := h.cutTag(text)
		if !tagged {
			return text, len(h.priority) > 0
		}
		return rest, sure || len(h.pid) > 0
	}
	h.host = host
	word, afterWord := cutFirstWord(afterHost)
	if wrapper.IsPriority(word) {
		h.facility, h.severity, _ = bytes.Cut(word, []byte{'.'})
		afterHost = afterWord
		word, afterWord = cutFirstWord(afterHost)
	}
	if bytes.Equal(word, host) { // a relay has added it
		afterHost = afterWord
	}
	rest, tagged := h.cutTag(afterHost)
	if !tagged {
		return afterHost, sure
	}
	return rest, sure || len(h.pid) > 0 || string(h.program) == "kernel" || isISOTime(h.time) && bytes.ContainsAny(h.time[len("0000-00-00T"):], "+-")
}

// isHostName is also for an address, and not for what else may follow a time: a level, or the stream in a container's log.
func isHostName(word []byte) bool {
	isHostByte := func(c byte) bool { return ascii.IsNameByte(c) || c == ':' || c == '/' }
	if len(word) == 0 || word[len(word)-1] == ':' || ascii.Count(word, isHostByte) < len(word) {
		return false
	}
	return !level.IsName(word) && string(word) != "stdout" && string(word) != "stderr"
}

// maxTag is the size of the longest name of a program, which may be its path.
const maxTag = 128

// cutTag takes cron: or sshd[7]:. A name may have blanks only before a number and a colon, as on macOS.
func (h *syslogHeader) cutTag(text []byte) (rest []byte, ok bool) {
	text = ascii.TrimBlanks(text)
	name := text[:tagSize(text[:min(len(text), maxTag)])]
	rest = text[len(name):]
	var pid []byte
	if ascii.At(rest, 0) == '[' {
		pid = rest[1 : 1+ascii.Count(rest[1:], ascii.IsNameByte)]
		if len(pid) == 0 || ascii.At(rest, 1+len(pid)) != ']' {
			return nil, false
		}
		rest = rest[len(pid)+len("[]"):]
	}
	rest, colon := bytes.CutPrefix(rest, []byte{':'})
	rest, blank := bytes.CutPrefix(rest, []byte{' '})
	numbered := len(pid) > 0 && ascii.Digits(pid) == len(pid)
	firstWord, _ := cutFirstWord(name)
	switch {
	case len(name) == 0, level.IsName(firstWord):
		return nil, false
	case numbered && colon && name[len(name)-1] != ' ':
	case len(firstWord) < len(name), !numbered && !colon, !blank && len(rest) > 0:
		return nil, false
	}
	h.program, h.pid = name, pid
	return rest, true
}

// tagSize returns the index of the first byte that no name of a program has.
func tagSize(text []byte) int {
	for i, c := range text {
		if c < ' ' || endsTag[c] {
			return i
		}
	}
	return len(text)
}

var endsTag = [256]bool{'[': true, ':': true, '=': true, '"': true, '{': true}
