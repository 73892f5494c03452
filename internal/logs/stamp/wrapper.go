package stamp

import "bytes"

// A wrapper is what a container's runtime or a syslog server has put around a program's line.
type wrapper struct {
	kind    wrapperKind
	source  []byte // the stream, container or program, if it is named
	text    []byte // what the program wrote
	stamped bool   // whether that is known to have a timestamp of its own
	partial bool   // whether that goes on in the source's next line
}

type wrapperKind uint8

const (
	noWrapper    wrapperKind = iota
	maybeWrapper             // a timestamp such as kubectl adds, or a program might write itself
	namedSources             // syslog, journald and docker compose, where many programs write
	container                // the log of one container
)

// cutContainerName cuts off the prefix of docker compose, of kubectl --prefix or of pm2.
func cutContainerName(line []byte) (name, rest []byte, ok bool) {
	if hasPrefix(line, "[pod/") {
		return bytes.Cut(line, []byte("] "))
	}
	id := 0 // the size of pm2's number for the process, and the bar after it
	if digits := countDigits(line); digits > 0 && byteAt(line, digits) == '|' {
		id = digits + 1
	}
	name = line[:id+countWhile(line[id:], func(c byte) bool { return isAlnum(c) || c == '-' || c == '_' || c == '.' })]
	rest = line[len(name):]
	bar := countWhile(rest, func(c byte) bool { return c == ' ' })
	if bar == 0 || byteAt(rest, bar) != '|' || !isLower(byteAt(name, id)) || isLevel(name[id:]) {
		return nil, line, false
	}
	return name, bytes.TrimPrefix(rest[bar+1:], []byte{' '}), true
}

// unwrap looks at a line whose timestamp is m. The text of JSON is left escaped.
func unwrap(line []byte, m *match) wrapper {
	switch {
	case m.place == field && line[0] == '{':
		return unwrapJSON(line)
	case m.place > afterLevel || byteAt(m.rest, 0) != ' ' && len(m.rest) > 0:
		return wrapper{}
	}
	text := m.rest[min(1, len(m.rest)):]
	rfc3339 := m.isRFC3339()
	switch {
	case !m.mayBeOfWrapper():
		return wrapper{}
	case rfc3339 && hasAnyPrefix(text, "stdout F", "stderr F", "stdout P", "stderr P"):
		const size = len("stdout F ")
		return wrapper{kind: container, source: text[:len("stdout")], partial: text[size-2] == 'P', text: text[min(size, len(text)):]}
	case rfc3339 && m.place == leading && m.hasNanoseconds():
		return wrapper{kind: container, text: text}
	}
	if w := unwrapSyslog(text, line[0] == '<' && rfc3339, m.format.start == monthName); w.kind != noWrapper || !rfc3339 || m.place != leading {
		return w
	}
	return wrapper{kind: maybeWrapper, text: text}
}

// hasNanoseconds reports whether a timestamp is as fine as those of kubectl --timestamps. Seven
// digits and an offset are what .NET writes itself.
func (m *match) hasNanoseconds() bool {
	if len(m.text) <= len("2026-03-01T14:00:05.123456Z") {
		return false
	}
	return m.text[len(m.text)-1] == 'Z' || isDigit(m.text[len("2026-03-01T14:00:05.1234567")]) && countDigits(m.text[len(plainISO)+1:]) > 7
}

func (m *match) isRFC3339() bool {
	return m.format == &iso8601 && m.zoned && byteAt(m.text, len("2026-03-01")) == 'T'
}

// mayBeOfWrapper reports whether a timestamp is as a runtime, a syslog server or journalctl writes it.
func (m *match) mayBeOfWrapper() bool {
	return m.isRFC3339() || m.format.start == monthName || m.place == field ||
		m.format == &iso8601 && m.before.weekday > 0 || m.format == &unixTime && len(m.text) == len("1772373605.123456")
}

// unwrapSyslog takes what follows the timestamp: RFC 5424's five fields, or a tag after any host
// and any priority. A tag with neither a host nor a process number counts only after a timestamp in
// syslog's classic form.
func unwrapSyslog(text []byte, structured, classic bool) wrapper {
	host := firstWord(text)
	end := len(host)
	next := func() []byte {
		word := firstWord(text[min(end+1, len(text)):])
		end = min(end+1+len(word), len(text))
		return word
	}
	switch {
	case end == 0, isLevel(bytes.TrimSuffix(host, []byte{':'})), hasPrefix(text, "Caused by:"):
		return wrapper{}
	case structured:
		for range 4 {
			next()
		}
	case isTag(host) && (classic || host[end-2] == ']'):
	case isPriority(next()):
		next()
	}
	source := text[:end]
	last := text[end-1]
	if last != ':' && (last != '-' || !structured) || bytes.HasSuffix(source, []byte("sudo:")) { // sudo pads a name
		return wrapper{}
	}
	return wrapper{kind: namedSources, source: source, text: text[min(end+1, len(text)):]}
}

// isTag reports whether a word names a program as syslog does: cron: or sshd[7]:.
func isTag(word []byte) bool {
	name := countWhile(word, func(c byte) bool { return isKeyByte(c) || c == '/' })
	rest := word[name:]
	if byteAt(rest, 0) == '[' {
		return name > 0 && string(rest[1+countDigits(rest[1:]):]) == "]:"
	}
	return name > 0 && string(rest) == ":" && !isLevel(word[:name])
}

// isPriority reports whether a word is a facility and a level, such as BusyBox's daemon.err.
func isPriority(word []byte) bool {
	facility := countWhile(word, isAlnum)
	return byteAt(word, facility) == '.' && isLevel(word[facility+1:])
}

// unwrapJSON knows Docker's json-file, and journalctl -o json.
func unwrapJSON(line []byte) (w wrapper) {
	docker := hasPrefix(line, `{"log":"`)
	if !docker && !bytes.Contains(line, []byte(`"__REALTIME_TIMESTAMP"`)) {
		return w
	}
	for s := scanFields(line); s.next(); {
		switch string(s.name()) {
		case "log":
			w.kind = container
			w.text, _ = cutQuoted(s.value)
			w.partial = !bytes.HasSuffix(w.text, []byte(`\n`))
			w.text = bytes.TrimSuffix(bytes.TrimSuffix(w.text, []byte(`\n`)), []byte(`\r`))
		case "MESSAGE":
			w.kind = namedSources
			w.text, _ = cutQuoted(s.value)
		case "stream", "_PID":
			w.source, _ = cutQuoted(s.value)
		}
	}
	return w
}
