package stamp

import (
	"bytes"
	"strings"
)

// A wrapper is what a container's runtime or a syslog server has put around a program's line.
type wrapper struct {
	kind    wrapperKind
	source  []byte // the stream, container or program, if it is named
	text    []byte // what the program wrote
	partial bool   // whether that goes on in the source's next line
}

type wrapperKind uint8

const (
	noWrapper    wrapperKind = iota
	maybeWrapper             // a timestamp such as kubectl adds, or a program might write itself
	namedSources             // syslog, journald and docker compose, where many programs write
	container                // the log of one container
)

// cutContainerName cuts off the prefix of docker compose or of kubectl --prefix.
func cutContainerName(line []byte) (name, rest []byte, ok bool) {
	if hasPrefix(line, "[pod/") {
		return bytes.Cut(line, []byte("] "))
	}
	name = line[:countWhile(line, func(c byte) bool { return isAlnum(c) || c == '-' || c == '_' || c == '.' })]
	rest = line[len(name):]
	bar := countWhile(rest, func(c byte) bool { return c == ' ' })
	if bar == 0 || byteAt(rest, bar) != '|' || !isLower(byteAt(name, 0)) || isLevel(name) {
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
	if w := unwrapSyslog(text, line[0] == '<' && rfc3339); w.kind != noWrapper || !rfc3339 || m.place != leading {
		return w
	}
	return wrapper{kind: maybeWrapper, text: text}
}

// hasNanoseconds reports whether a timestamp is as fine as those of kubectl --timestamps.
func (m *match) hasNanoseconds() bool {
	return len(m.text) > len("2026-03-01T14:00:05.123456Z") && m.text[len(m.text)-1] == 'Z'
}

func (m *match) isRFC3339() bool {
	return m.format == &iso8601 && m.zoned && byteAt(m.text, len("2026-03-01")) == 'T'
}

// mayBeOfWrapper reports whether a timestamp is as a runtime or a syslog server writes it.
func (m *match) mayBeOfWrapper() bool {
	return m.isRFC3339() || m.format.start == monthName || m.place == field
}

// unwrapSyslog takes what follows the timestamp: a host and a tag, or RFC 5424's five fields.
func unwrapSyslog(text []byte, structured bool) wrapper {
	word := func(text []byte) int { return countWhile(text, func(c byte) bool { return c != ' ' }) }
	host := word(text)
	if host == 0 || host == len(text) || isLevel(text[:host]) || hasPrefix(text, "Caused by:") {
		return wrapper{}
	}
	end := host + 1 + word(text[host+1:])
	if structured {
		for range 3 {
			end += word(text[min(end+1, len(text)):]) + 1
		}
		end = min(end, len(text))
	}
	source := text[:end]
	if last := text[end-1]; last != ':' && (last != '-' || !structured) || bytes.HasSuffix(source, []byte(" sudo:")) { // sudo pads a name
		return wrapper{}
	}
	return wrapper{kind: namedSources, source: source, text: text[min(end+1, len(text)):]}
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

// A textKind is what a program's line is, as a part of a record.
type textKind uint8

const (
	otherText  textKind = iota
	ownStamp            // it has a timestamp of its own, or is JSON
	tracePart           // it can only be a later line of something
	sourceLine          // that too, as Python indents it: the error's name comes after it
	errorName           // it is the first line of a trace, or the last of Python's
)

// classifyText knows the stack traces of the usual languages. If the line may not be wrapped
// at all, it takes only the plainest signs.
func classifyText(text []byte, sure bool) textKind {
	// Most lines start with a word and a space.
	first := countWhile(text, isLetter)
	if first > 0 && byteAt(text, first) == ' ' {
		return classifySentence(text, string(text[:first]), sure)
	}
	indent := countWhile(text, isBlank)
	switch word := text[indent:]; {
	case hasAnyPrefix(text, "\t", `\t`, `\u0009`, "#011"):
		return tracePart
	case indent >= 2 || indent == 1 && sure:
		if isLevel(word[:countWhile(word, isLetter)]) {
			return otherText
		}
		if indent >= 2 && !hasAnyPrefix(word, "at ", "... ") {
			return sourceLine
		}
		return tracePart
	case isErrorName(text):
		return errorName
	case !sure:
		return otherText
	case len(bytes.TrimRight(text, "\r")) == 0, isFrame(text),
		hasAnyPrefix(text, "}", "]", "[signal "):
		return tracePart
	}
	return otherText
}

func classifySentence(text []byte, firstWord string, sure bool) textKind {
	switch firstWord {
	case "Caused":
		return textIf(hasPrefix(text, "Caused by: "), tracePart)
	case "Traceback":
		return errorName
	case "goroutine", "created", "During", "The", "Stack":
		return textIf(sure && hasAnyPrefix(text, "goroutine ", "created by ", "During handling of ", "The above exception ", "Stack trace:"), tracePart)
	}
	return otherText
}

func textIf(holds bool, kind textKind) textKind {
	if holds {
		return kind
	}
	return otherText
}

func isErrorName(text []byte) bool {
	name := text[:countWhile(text, func(c byte) bool { return isAlnum(c) || c == '.' || c == '_' || c == '$' })]
	if next := byteAt(text, len(name)); next != ':' && next != 0 && next != '\r' {
		return false
	}
	for _, ending := range []string{"Error", "Exception", "Exit", "Interrupt"} {
		if bytes.HasSuffix(name, []byte(ending)) {
			return true
		}
	}
	return false
}

// isFrame reports whether text is a call in a trace of Go or PHP, which do not indent them.
func isFrame(text []byte) bool {
	if byteAt(text, 0) == '#' {
		return isDigit(byteAt(text, 1))
	}
	name := text[:countWhile(text, func(c byte) bool { return isAlnum(c) || strings.IndexByte("._/-", c) >= 0 })]
	return byteAt(text, len(name)) == '(' && text[len(text)-1] == ')' && (bytes.IndexByte(name, '.') > 0 || string(name) == "panic")
}
